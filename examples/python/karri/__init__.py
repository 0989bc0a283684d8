"""libkarri for Python 3.9 and later: a thin binding over ctypes.

The C headers are the reference. Names lose their prefix, structs are dataclasses, a handle's
functions are its methods, and a status other than OK is an exception. Times are tenths of a second.
"""

from .constants import *
from .dispatcher import Dispatcher as Dispatcher, Fleet as Fleet, default_options as default_options
from .errors import *
from .library import status_text as status_text, version as version
from .network import Hierarchy as Hierarchy, Network as Network, Query as Query
from .records import *
from .scenario import Scenario as Scenario
from .table import Table as Table
from .timetable import Timetable as Timetable, default_journey_options as default_journey_options
