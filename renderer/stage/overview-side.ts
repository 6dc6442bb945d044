/** In pixels. Of a larger photo, the part in sight is fetched in full when it is zoomed to. */
export const OVERVIEW_SIDE = 3200;
