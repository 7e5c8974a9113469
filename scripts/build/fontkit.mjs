// fontkit without the web font formats, whose decoder is most of its size, and without right-to-left scripts.
import { create, registerFormat } from 'fontkit/core';
import { TTFFont } from 'fontkit/formats/TTFFont';
import { registerShaper } from 'fontkit/shapers/DefaultShaper';
import { HangulShaper } from 'fontkit/shapers/HangulShaper';
import { IndicShaper } from 'fontkit/shapers/IndicShaper';
import { MyanmarShaper } from 'fontkit/shapers/MyanmarShaper';
import { ThaiShaper } from 'fontkit/shapers/ThaiShaper';
import { UniversalShaper } from 'fontkit/shapers/UniversalShaper';

registerFormat(TTFFont);
for (const shaper of [UniversalShaper, IndicShaper, HangulShaper, MyanmarShaper, ThaiShaper])
	registerShaper(shaper);

export { create };
