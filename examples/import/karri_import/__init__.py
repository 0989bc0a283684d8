"""Converters from other programs' files to libkarri's CSV files. See docs/import.md.

cli calls one converter (osm, matsim or fleetpy), which reads its files into a scenario.Scenario.
It has roads trim the network, turns split the junctions with banned turns, and placing put
vehicles and trips on what is left. output then writes the files, and account words what was done.
"""
