"""A static site for look-ups, made of the same blocks as the copy for phones. `site.publish` writes it."""
