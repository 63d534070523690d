"""Ways to clear stock at one level. Each strategy is one file with one function, `clear`."""
