"""The forms of the year after the meeting. They serve every hunted stock."""
