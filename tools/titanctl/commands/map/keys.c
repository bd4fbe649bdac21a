// SPDX-License-Identifier: GPL-2.0-only
/* Asking for each key. */
#include <linux/input.h>

#include "ask.h"
#include "map.h"

/* KEY_MACRO1, where the shipped overlays start: the console ignores these codes. */
#define FIRST_CODE 0x290

static void add_key(struct wiring *wiring, struct key key)
{
	if (!key_exists(wiring->panel, key.row, key.column))
		reject("The chip has no such key.");
	for (int i = 0; i < wiring->num_keys; i++)
		if (wiring->keys[i].row == key.row && wiring->keys[i].column == key.column)
			reject(format("That was key %d.", i + 1));
	if (wiring->num_keys == MAX_KEYS)
		reject(format("At most %d keys can be mapped.", MAX_KEYS));
	key.code = FIRST_CODE + wiring->num_keys;
	wiring->keys[wiring->num_keys++] = key;
}

static void name_key(struct wiring *wiring, const char *name)
{
	int code = key_code(name) ?: key_code(format("KEY_%s", name));

	if (!wiring->num_keys)
		reject("Press a key on the panel, or type done.");
	if (!code)
		reject("Press a key, or type done or a name from linux/input-event-codes.h.");
	wiring->keys[wiring->num_keys - 1].code = code;
	if (code < BTN_MISC)
		prompt("Note that %s also reaches the console, as if typed.\n", key_name(code));
}

void map_keys(struct wiring *wiring)
{
	for (;;) {
		int count = wiring->num_keys;
		const char *answer;
		struct key key;

		if (count)
			prompt("Key %d is %s; to change that, type a name such as KEY_UP.\n", count,
			       key_name(wiring->keys[count - 1].code));
		answer = ask_final(wiring, format("Press key %d on the panel, or type done.",
						  count + 1));
		if (strcaseeq(answer, "done"))
			return;
		if (sscanf(answer, PRESSED, &key.row, &key.column) == 2)
			add_key(wiring, key);
		else
			name_key(wiring, answer);
	}
}
