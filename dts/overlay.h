/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What all the overlays share. Four rules shape them:
 *
 * - Without parameters an overlay is complete, so that fdtoverlay takes it as it is.
 * - Parameters apply in the order typed, but dormant fragments that they wake are merged
 *   into the panel afterwards, in the order of the file. A value that must win whatever
 *   the order of the parameters is therefore kept in a later fragment.
 * - A fragment cannot delete a property, and a parameter cannot delete one depending on its
 *   value. A flag that deletes therefore always does, and wakes a spare copy if it is off.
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

/* White space in the arguments would end up in the string. */
#define STRING(...)		#__VA_ARGS__
#define EXPANDED(...)		STRING(__VA_ARGS__)

#define DORMANT(n)		&{/fragment@n/__dormant__}

/* Like <0>, "+n", which a Pi refuses unless the parameter's value is a number. */
#define WAKE(n)			<DORMANT(n)>, "name=__overlay__"

/* Merge fragment n into another node than its target. */
#define REDIRECT(n, node)	<&{/fragment@n}>, "target:0=", <node>

/* A target that gets one of two values, as the flag is on or off. */
#define ON_OFF(target, yes, not) EXPANDED(target{0=not,n=not,no=not,off=not,false=not,=yes})
#define WAKE_IF_OFF(n)		<DORMANT(n)>, ON_OFF(name, __dormant__, __overlay__)

/* Wake fragment n for one value of the parameter only, or for all the others. */
#define WAKE_IF(n, value)	<DORMANT(n)>, STRING(name{value=__overlay__,=__dormant__})
#define WAKE_UNLESS(n, value)	<DORMANT(n)>, STRING(name{value=__dormant__,=__overlay__})

/* Entries of a look-up table that put a prefix before a number. */
#define FIVE(p, a, b, c, d, e)	a=p##a,b=p##b,c=p##c,d=p##d,e=p##e
#define TEN(p, t)		FIVE(p,t##0,t##1,t##2,t##3,t##4),FIVE(p,t##5,t##6,t##7,t##8,t##9)

/* Name a node after its pin, which keeps a second panel apart. A unit address would need a reg. */
#define NAME_BY_PIN(p)		EXPANDED(name{,TEN(p,),TEN(p,1),TEN(p,2),TEN(p,3),TEN(p,4)})

/* Aim fragment n at a bus. A number stands for an alias; anything else is an alias or a path. */
#define BUS_PATH(n, kind)						\
	<&{/fragment@n}>, EXPANDED(target-path{,TEN(kind,),TEN(kind,1),TEN(kind,2)})

/* Fragment 99, in panel.dtsi: wiring given as a parameter, which replaces any default. */
#define GIVEN(target)		<DORMANT(99)>, target, WAKE(99)

/* Key n reports KEY_MACROn: no console, mouse or joystick driver takes those. */
#define KEY(row, column, n)	((row) << 24 | (column) << 16 | (KEY_MACRO1 - 1 + (n)))

/* The first seven or eight columns of a row, from key n on. */
#define SEVEN_KEYS(row, n)						\
	KEY(row, 0, n) KEY(row, 1, n + 1) KEY(row, 2, n + 2)		\
	KEY(row, 3, n + 3) KEY(row, 4, n + 4) KEY(row, 5, n + 5)	\
	KEY(row, 6, n + 6)
#define KEY_ROW(row, n)		SEVEN_KEYS(row, n) KEY(row, 7, n + 7)

/* Fragment n, which gives the panel another keymap. See keys.dtsi. */
#define KEYMAP_FRAGMENT(n, keys)					\
	fragment@n {							\
		target = <PANEL>;					\
		__dormant__ {						\
			linux,keymap = <keys>;				\
		};							\
	}

/* For the flag of a chip without keys. Fragment n holds a copy of the default keymap. */
#define KEYLESS(n)							\
	<PANEL>, "linux,keymap?=0", <DORMANT(98)>, "linux,keymap?=0", WAKE_IF_OFF(n)

#define MATRIX_PARAMETERS						\
	swapxy = <PANEL>, "titanmec,swap-xy?";				\
	flipx = <PANEL>, "titanmec,flip-x?";				\
	flipy = <PANEL>, "titanmec,flip-y?";				\
	rotate_blocks = <PANEL>, "titanmec,block-rotation:0";		\
	nofb = <PANEL>, "titanmec,no-framebuffer?"

#define I2C_GPIO_BUS(data, clock)					\
	compatible = "i2c-gpio";					\
	sda-gpios = <&gpio data (GPIO_OPEN_DRAIN | GPIO_PULL_UP)>;	\
	scl-gpios = <&gpio clock (GPIO_OPEN_DRAIN | GPIO_PULL_UP)>;	\
	i2c-gpio,delay-us = <5>

/* The overlay defines BUS. */
#define I2C_GPIO_SDA		<BUS>, "sda-gpios:4", <BUS>, NAME_BY_PIN(i2c-sda)
#define I2C_GPIO_SCL		<BUS>, "scl-gpios:4"
#define I2C_GPIO_PARAMETERS						\
	sda = I2C_GPIO_SDA;						\
	scl = I2C_GPIO_SCL;						\
	delay = <BUS>, "i2c-gpio,delay-us:0"
