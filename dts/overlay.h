/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What all the overlays share. Three rules shape them:
 *
 * - Only fragment 0 is active, so that fdtoverlay and the kernel take them as they are.
 * - Parameters apply in the order typed, but dormant fragments that they wake are merged
 *   into the panel afterwards, in the order of the file. A value that must win whatever
 *   the order of the parameters is therefore kept in a later fragment.
 * - Nodes are named by path. A label would be exported to the base tree and clash with
 *   that of a second panel.
 */

/* From the kernel's dt-bindings headers, which need not be installed. */
#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define LED_COLOR_ID_RED	1
#define LED_COLOR_ID_GREEN	2
#define KEY_MACRO1		0x290

#define STRING(...)		#__VA_ARGS__
#define DORMANT(n)		&{/fragment@n/__dormant__}

/* Like <0>, "+n", which a Pi refuses unless the parameter's value is a number. */
#define WAKE(n)			<DORMANT(n)>, "name=__overlay__"

/* The parameters of any panel. Each overlay defines PANEL. */
#define PANEL_PARAMETERS						\
	label = <PANEL>, "label";					\
	text = <PANEL>, "titanmec,boot-message";			\
	brightness = <PANEL>, "default-brightness:0";			\
	max_brightness = <PANEL>, "max-brightness:0";			\
	rotate = <PANEL>, "rotation:0";					\
	retain = <PANEL>, "retain-state-shutdown?"

#define MIRROR_PARAMETERS						\
	swapxy = <PANEL>, "titanmec,swap-xy?";				\
	flipx = <PANEL>, "titanmec,flip-x?";				\
	flipy = <PANEL>, "titanmec,flip-y?"
