"""Converters from other programs' files to libkarri's CSV files. See docs/import.md.

cli calls one command's module, which returns tables for output to write, and an account.

A converter of maps reads its files into a network.Network. It has roads trim that, turns split the
junctions with banned turns, and placing put vehicles and trips on what is left.
"""
