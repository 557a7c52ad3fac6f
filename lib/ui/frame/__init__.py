"""What surrounds every page: the visitor's session, the address, the header and the tabs."""
