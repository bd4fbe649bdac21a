/* SPDX-License-Identifier: GPL-2.0-only */
#include "overlay.h"

#define PANEL		&{/fragment@0/__overlay__/display-stb17}

/* Fragment 99, the last: wiring given as a parameter, which replaces any default. */
#define GIVEN(target)	<DORMANT(99)>, target, WAKE(99)

/* Key n reports KEY_MACROn: no console, mouse or joystick driver takes those. */
#define KEY(row, column, n)	((row) << 24 | (column) << 16 | (KEY_MACRO1 - 1 + (n)))

/* KS1 to KS8 of one K line, from key n on. */
#define KEY_ROW(row, n)							\
	KEY(row, 0, n) KEY(row, 1, n + 1) KEY(row, 2, n + 2)		\
	KEY(row, 3, n + 3) KEY(row, 4, n + 4) KEY(row, 5, n + 5)	\
	KEY(row, 6, n + 6) KEY(row, 7, n + 7)
