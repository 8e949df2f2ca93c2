"""One network from several areas or levels.

`joining` lays them side by side, `borders` infers what the border routers are set to do from what they announce, and
`assembling` does both for a database, or for one that renews only some areas of a known domain.
"""
