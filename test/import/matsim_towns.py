"""Writes small MATSim files, and imports them."""
from harness import ImportTest, needs

# In UTM zone 33N, x = 500000 is longitude 15 and y = 0 the equator.
NETWORK = """<network>
<nodes>
  <node id="007" x="500000" y="0"/> <node id="b" x="500100" y="0"/>
  <node id="c" x="500100" y="100"/> <node id="depot" x="500100" y="150"/>
</nodes>
<links>
  <link id="1" from="007" to="b" length="100" freespeed="10"/>
  <link id="2" from="b" to="c" length="100" freespeed="12.5" modes="pt, car"/>
  <link id="3" from="c" to="007" length="200" freespeed="40" modes="car"/>
  <link id="rail" from="c" to="depot" length="50" freespeed="Infinity" modes="tram"/>
</links>
</network>"""
DECLARATION = """<attributes>
<attribute name="coordinateReferenceSystem" class="java.lang.String">{}</attribute>
</attributes>"""
HOME = '<activity type="home" link="1" end_time="07:00:00"/>'
WORK = '<activity type="work" link="2"/>'
DRT = '<leg mode="drt"/>'


def population(*steps, top=""):
    return f'<population>{top}<person id="p"><plan>{"".join(steps)}</plan></person></population>'


def declaring(crs):
    return NETWORK.replace("<nodes>", DECLARATION.format(crs) + "<nodes>")


def attributes(named):
    items = (f'<attribute name="{name}">{value}</attribute>' for name, value in named.items())
    return f"<attributes>{''.join(items)}</attributes>"


@needs("pyproj")
class ScenarioTest(ImportTest):
    def command(self, network=NETWORK, crs="EPSG:32633", **files):
        flags = [f"--{flag.replace('_', '-')}={self.write(f'{flag}.xml', content)}"
                 for flag, content in {"network": network, **files}.items()]
        return ["matsim", *flags, *(["--crs", crs] if crs else [])]

    def requests(self, plans):
        self.convert(*self.command(plans=plans))
        return self.lines("requests.csv")
