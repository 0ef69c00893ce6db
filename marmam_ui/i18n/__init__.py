"""Translations and number formats, in the language of the current viewer."""

from marmam_ui.i18n.translation import N_, _, cached_by_language, language, languages, say, use_language

__all__ = ["N_", "_", "cached_by_language", "language", "languages", "say", "use_language"]
