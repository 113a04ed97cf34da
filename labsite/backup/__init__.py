"""One archive of a whole lab, which any later version restores into either database."""
