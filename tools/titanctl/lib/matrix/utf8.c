// SPDX-License-Identifier: GPL-2.0-only
/* mbrtowc() would depend on a UTF-8 locale, which cron and services lack. */
#include "lib/matrix/utf8.h"

uint32_t utf8_next(const uint8_t **text, const uint8_t *end)
{
	const uint8_t *rest = *text + 1;
	uint32_t first = *(*text)++, character;
	int more = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : 1;

	if (first < 0xc2 || first > 0xf4 || end - rest < more)
		return first;
	for (character = first & (0x3f >> more); more; more--, rest++) {
		if ((*rest & 0xc0) != 0x80)
			return first;
		character = character << 6 | (*rest & 0x3f);
	}
	*text = rest;
	return character;
}
