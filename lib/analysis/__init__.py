"""Points to curves: fits, pump sets, similarity, systems and displacement pumps."""
