"""What the drives with wavy raceways share: cams, their turned blanks and the checks on both."""
