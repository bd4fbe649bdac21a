// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drivers' plain functions, compiled again so that they need not be exported.
 */
#include <linux/module.h>

/* No device is to load this module. */
#undef MODULE_DEVICE_TABLE
#define MODULE_DEVICE_TABLE(...)

#include "../drivers/titan-font.c"
#include "../drivers/titan-hex.c"
#include "../drivers/titan-output.c"
#include "../drivers/titan-render.c"
#include "../drivers/titan-text.c"
#include "../drivers/titan-wiring.c"
#include "../drivers/tm1629-chips.c"
#include "../drivers/tm1629-commands.c"

MODULE_DESCRIPTION("KUnit tests of the Titan Micro LED drivers");
MODULE_LICENSE("GPL");
