import type { Mcu } from '../../../core/avr/chips';
import { hex } from '../../../core/numbers';
import type { Program } from '../cpu/program';
import { At } from '../cpu/registers';
import { TimedBits } from './timed-bits';
import type { Wiring } from './wiring';

/** The largest boot section that the fuses can choose, which is how the chips leave the factory. */
const LAYOUTS: Readonly<Record<Mcu, { bootBytes: number; pageBytes: number }>> = {
  328: { bootBytes: 0x1000, pageBytes: 128 },
  1284: { bootBytes: 0x2000, pageBytes: 256 },
  2560: { bootBytes: 0x2000, pageBytes: 256 },
};

/** SPM and the boot section. Erasing and writing take no time. */
export class SelfProgramming {
  /** The word address of the vector table. */
  vectorBase = 0;
  /** The open SPM command, and IVCE. */
  readonly sequences: readonly TimedBits[];
  private readonly bootStart: number;
  private readonly erasedPage: Uint8Array;
  private pageBuffer: Uint8Array;

  constructor(
    private readonly wiring: Wiring,
    private readonly program: Program,
  ) {
    const { core, chip } = wiring;
    const { bootBytes, pageBytes } = LAYOUTS[chip.mcu];
    this.bootStart = chip.flashBytes - bootBytes;
    this.pageBuffer = this.erasedPage = new Uint8Array(pageBytes).fill(0xff);
    const command = new TimedBits(wiring, 'SPMEN', 'PGERS', 'PGWRT', 'BLBSET', 'RWWSRE', 'SIGRD');
    const vectorChange = new TimedBits(wiring, 'IVCE');
    this.sequences = [command, vectorChange];
    wiring.afterWrite(wiring.address('SPMCSR'), () => command.open());

    const { MCUCR } = wiring.addresses('MCUCR');
    const { IVCE, IVSEL } = wiring.masks('IVCE', 'IVSEL');
    wiring.afterWrite(MCUCR, (value, before) => {
      if (!vectorChange.isOpen || value & IVCE) core.data[MCUCR] = (value & ~IVSEL) | (before & IVSEL);
      if (value & IVCE) vectorChange.open();
      else vectorChange.close();
      this.vectorBase = core.data[MCUCR] & IVSEL ? this.bootStart / 2 : 0;
    });
  }

  /** Why an SPM at the program counter would do nothing, if it would. */
  objection(): string | undefined {
    const address = this.wiring.core.pc * 2;
    if (address >= this.bootStart) return undefined;
    return (
      `SPM at ${hex(address, 4)} leaves FLASH unchanged: it works only from the boot section, which starts at ` +
      `${hex(this.bootStart, 4)} on the ${this.wiring.chip.name}.`
    );
  }

  execute(): void {
    const { wiring, erasedPage } = this;
    const { flash } = this.program;
    const { data, pairs: pairs } = wiring.core;
    if (this.objection() !== undefined || !wiring.isSet('SPMEN')) return;
    const address = ((data[At.Rampz] << 16) | pairs[At.Z >> 1]) & (wiring.chip.flashBytes - 2);
    const offset = address % erasedPage.length;
    const page = address - offset;
    if (wiring.isSet('PGERS')) {
      flash.write(page, erasedPage);
    } else if (wiring.isSet('PGWRT')) {
      // Writing can only clear bits.
      flash.write(
        page,
        this.pageBuffer.map((byte, index) => byte & flash.bytes[page + index]),
      );
      this.pageBuffer = erasedPage;
    } else if (wiring.isSet('RWWSRE')) {
      this.pageBuffer = erasedPage;
    } else if (!wiring.isSet('BLBSET')) {
      this.pageBuffer = this.pageBuffer.with(offset, data[0]).with(offset + 1, data[1]);
    }
    this.sequences[0].close();
  }
}
