"""Writes small OpenStreetMap files, and imports them."""
from harness import ImportTest, needs

DEGREES_A_METRE = 1 / 111195.08  # at the equator
STREET = "highway=residential"  # 100 m take 12 s
BLOCK = {1: (0, 0), 2: (100, 0), 3: (100, 100), 4: (0, 100)}
RING = ([1, 2, 3, 4, 1], STREET)


def tags(text):
    """A + stands for a space within a value."""
    return "".join('<tag k="{}" v="{}"/>'.format(*tag.replace("+", " ").split("="))
                   for tag in text.split())


def elements(nodes, ways):
    """Nodes are metres east and north, and perhaps tags. Ways are nodes and tags."""
    for name, (east, north, *text) in nodes.items():
        yield (f'<node id="{name}" lat="{north * DEGREES_A_METRE:.7f}" '
               f'lon="{east * DEGREES_A_METRE:.7f}">{tags("".join(text))}</node>')
    for name, (members, text) in enumerate(ways, 1):
        references = "".join(f'<nd ref="{member}"/>' for member in members)
        yield f'<way id="{name}">{references}{tags(text)}</way>'


def document(parts):
    return '<osm version="0.6">' + "\n".join(parts) + "</osm>"


def restriction(text, members, name=1):
    """`members` is such as "from=w1 via=n2 to=w3". Ways are numbered from 1, in order."""
    parts = "".join(
        f'<member role="{role}" type="{"way" if ref[0] == "w" else "node"}" ref="{ref[1:]}"/>'
        for role, ref in (member.split("=") for member in members.split()))
    kind = "" if "type=" in text else "type=restriction "
    return f'<relation id="{name}">{parts}{tags(kind + text)}</relation>'


@needs("osmium")
class TownTest(ImportTest):
    limit_flags = ["--speed-factor=1"]  # for round figures

    def call(self, command, *arguments):
        return super().call(command, *self.limit_flags, *arguments)

    def town(self, nodes, *ways, flags=(), more=()):
        self.convert("osm", *flags,
                     self.write("town.osm", document([*elements(nodes, ways), *more])))
