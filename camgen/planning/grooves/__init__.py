"""Plans every groove: raceways, face cams and slots, upright or on the rotary."""
