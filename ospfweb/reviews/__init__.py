"""Comments, and the way of a revision from proposed to deployed."""
