"""The 37 stages: five juvenile classes, then eight adult classes in each of four states.

Arrays over stages are [stage, case], where a case is a draw or a year. The constants here are columns to match.
"""

import numpy as np

AGE_LABELS = ("0", "1", "2", "3", "4–7", "8–11", "12–15", "16–23", "24–31", "32–39", "40–47", "48–55", "56+")
CLASS_AGES = np.array([0.1, 1, 2, 3, 5.5, 9.5, 13.5, 19.5, 27.5, 35.5, 43.5, 51.5, 59.5])  # v
CLASS_WIDTHS = np.array([1, 1, 1, 1, 4, 4, 4, 8, 8, 8, 8, 8, np.inf])  # D
CLASS_OF_STAGE = np.array([*range(5), *list(range(5, 13)) * 4])

JUVENILES, AVAILABLE, PREGNANT, WITH_CALF, MALES = (
    slice(*ends) for ends in ((0, 5), (5, 13), (13, 21), (21, 29), (29, 37))
)
ADULT_FEMALES = slice(AVAILABLE.start, WITH_CALF.stop)
ADULT_CLASSES = slice(5, 13)  # of the age classes
CALVES_AND_YEARLINGS = slice(0, 2)

AGE = CLASS_AGES[CLASS_OF_STAGE, None]
WIDTH = CLASS_WIDTHS[CLASS_OF_STAGE, None]
IS_MALE = np.arange(len(CLASS_OF_STAGE))[:, None] >= MALES.start
# The hazard of being hunted, relative to an adult's (Theta).
SELECTIVITY = np.array([0.5, 0.75, 0.75, 0.75, 0.9, *[1.0] * 8])[CLASS_OF_STAGE, None]
# The chance of conceiving, relative to a young adult's, by adult class.
FERTILITY = np.array([1, 1, 1, 1, 1, 0.8, 0.4, 0.2])[:, None]
