"""What the planners of turned parts share: poses, blocks spaced by error, and the moves between."""
