"""What each tab shows, as data, so that the page and the report cannot disagree."""
