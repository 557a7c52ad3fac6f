"""A whole class's sheets: what each says, and how they lie together. Nothing here grades."""
