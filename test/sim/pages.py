"""Opens a page of karri-sim's in Chromium, and checks what must hold for every page."""
from chromium import Chromium
from harness import SimTest

WIDTHS = [1280, 360]

# The labels of charts and maps that stick out of their figure, or lie over one another.
MISPLACED_LABELS = """[...document.querySelectorAll("svg")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text:not(.stop):not(:empty)")];
  const boxes = labels.map((label) => label.getBoundingClientRect());
  const outside = (a) => a.left < frame.left - 1 || a.right > frame.right + 1 ||
    a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
  const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right &&
    a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  return labels.filter((_, i) => outside(boxes[i]) || boxes.some((box) => overlap(box, boxes[i])))
    .map((label) => `${svg.id}: ${label.textContent}`);
})"""


class PageTest(SimTest):
    page = "report.html"

    @classmethod
    def setUpClass(cls):
        cls.browser = Chromium()
        cls.addClassCleanup(cls.browser.close)

    def texts(self, selector):
        return self.browser.evaluate(
            f"[...document.querySelectorAll('{selector}')]"
            ".map((node) => node.textContent.replaceAll('\\u00a0', ' '))")

    def words(self, name):
        return self.texts(f"[data-text={name}]")[0]

    def rows(self, selector):
        """The cells of a table's body, with a difference below a figure in brackets."""
        return self.browser.evaluate(
            f"[...document.querySelectorAll('{selector} tbody tr')].map((row) => [...row.children]"
            ".map((cell) => cell.innerText.replace(/\\n(.*)/, ' ($1)')"
            ".replaceAll('\\u00a0', ' ')))")

    def open_and_check(self, width):
        """The page loads nothing, reports no error, fits the width and has every blank filled."""
        browser, page = self.browser, self.out / self.page
        browser.open(page, width)
        self.assertEqual(browser.seen("Runtime.exceptionThrown"), [])
        self.assertEqual(browser.seen("Log.entryAdded"), [])
        urls = {event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")}
        self.assertEqual(urls - {"data:,"}, {page.as_uri()})
        self.assertEqual(browser.evaluate("document.documentElement.scrollWidth"), width)
        self.assertEqual(browser.evaluate(MISPLACED_LABELS), [])
        self.assertEqual(self.texts("[data-figure]:empty, svg:empty, tbody:empty, dd:empty"), [])
        self.assertNotRegex(browser.evaluate("document.querySelector('main').innerHTML"),
                            "NaN|undefined|null|Infinity|∞")

    def check_all_widths(self):
        for width in WIDTHS:
            with self.subTest(width=width):
                self.open_and_check(width)
