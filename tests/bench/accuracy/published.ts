/** HF's own figures: Xiao, Wang, Lai and Suter, Pattern Recognition, 2016. Tuned for each scene. */

/** The scenes of Table 1. */
export const LINE_COUNTS = [3, 4, 5, 6];

/** Tables 2 and 3: the error in percent. */
export const SCENE_ERRORS = {
  homography: {
    ladysymon: 3.12,
    sene: 0.36,
    library: 2.93,
    elderhalla: 0.84,
    neem: 2.9,
    johnsona: 3.75,
  },
  fundamental: {
    cubetoy: 2.45,
    cubechips: 4.23,
    breadcube: 2.23,
    gamebiscuit: 6.59,
    biscuitbookbox: 1.93,
    cubebreadtoychips: 3.67,
  },
};

export const TABLE_NAMES = { homography: "Table 2", fundamental: "Table 3" };

/** Table 4: the error in percent on all of Hopkins155's checkerboard sequences, by motions. */
export const HOPKINS_ERRORS = { 2: { mean: 2.57, median: 0 }, 3: { mean: 6.75, median: 4.91 } };

export const isInPaper = ({ model, name }) => name in SCENE_ERRORS[model];

export const isCheckerboard = ({ name }) => /^(\d|three-cars)/.test(name);
