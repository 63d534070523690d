"""What the planners of turned parts share: poses of the tool, blocks spaced by error, and the moves between."""
