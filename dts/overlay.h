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

/*
 * A target that names a node after its pin, which keeps a second panel apart. A unit address
 * would need a reg. White space here would end up in the look-up table.
 */
#define EXPANDED(...)		STRING(__VA_ARGS__)
#define FIVE(p, a, b, c, d, e)	a=p##a,b=p##b,c=p##c,d=p##d,e=p##e
#define TEN(p, t)		FIVE(p,t##0,t##1,t##2,t##3,t##4),FIVE(p,t##5,t##6,t##7,t##8,t##9)
#define NAME_BY_PIN(p)		EXPANDED(name{,TEN(p,),TEN(p,1),TEN(p,2),TEN(p,3),TEN(p,4)})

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
