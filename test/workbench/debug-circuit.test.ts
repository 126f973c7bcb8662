import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { addPart, RECIPES } from '../../debugger/circuit';
import { DebugViews, LAPTOP } from '../drivers/workbench/debugging';
import { describeWith } from '../support/tools';
import { acceptProposedFile } from './support/save-dialog';
import { screenshot, useWorkbench } from './support/suite';

const program = (mcu: number) => `PROCESSOR = ${mcu}
.INCLUDE "IOM${mcu}P.Def"
.ORG 0x2000
; Purpose: A task that lights PB5 while PD2 is pulled low.
Follow:
   SBI     DDRB, 5
   SBI     PORTD, 2
   SBIS    PIND, 2
   SBI     PORTB, 5
   SBIC    PIND, 2
   CBI     PORTB, 5
   RET
`;

/** One of each part that Add Part offers, on a plain 1284P. */
function everyPart() {
  const digital = [...'BD']
    .flatMap((port) => [...'01234567'].map((bit) => `P${port}${bit}`))
    .filter((pin) => !/PD[01]/.test(pin));
  const free = [...digital, 'PC3', 'PC4', 'PC5', 'PC6', 'PC7'];
  return RECIPES.reduce<string | undefined>(
    (text, recipe) =>
      addPart(
        text,
        1284,
        recipe,
        recipe.pins.map(({ need }) => (need === 'analog' ? 'PA0' : free.shift()!)),
      ).text,
    undefined,
  )!;
}

const files = {
  'plain/Follow.Asm': program(328),
  'every/Every.Asm': program(1284),
  'every/diagram.json': everyPart(),
};

describeWith(['chromium'], 'the circuit in the Board view', () => {
  const workbench = useWorkbench({ files, viewport: LAPTOP });
  const views = new DebugViews(workbench);
  const legend = () => views.texts('.legend > span');
  const part = (id: string, selector = '') => views.beside(`[data-part=${id}] ${selector}`);
  const diagram = () => path.join(workbench().workspace, 'plain', 'diagram.json');
  const question = (text: string) => workbench().page.locator('.quick-input-title', { hasText: text }).waitFor();

  async function add(label: string, pin: string, id: string) {
    await workbench().command('MIRTOS: Add Part');
    await question('Add which part?');
    await workbench().answer(label);
    await question('which pin?');
    await workbench().answer(pin);
    await question('Name the part');
    await workbench().answer(id);
    await (await part(id)).waitFor();
  }

  test('with no circuit, its pictures are not loaded', async () => {
    await workbench().toggleSecondarySideBar();
    await workbench().openFile('Follow.Asm');
    await workbench().page.keyboard.press('F5');
    await (await views.beside('[data-pin=PB5].output')).waitFor();
    const loaded = await (
      await views.beside('header')
    ).evaluate(() => {
      const refusals: string[] = Object.assign(window, { refusals: [] }).refusals;
      document.addEventListener('securitypolicyviolation', (event) => refusals.push(event.effectiveDirective));
      return customElements.get('wokwi-led') !== undefined;
    });
    expect(loaded).toBe(false);
  });

  test('Add Part writes the file, and the running program gets the parts', async () => {
    await add('LED', 'PB5', 'lamp');
    await add('Push button', 'PD2', 'start');
    await expect.poll(legend).toEqual(['lamp off', 'start released']);
    expect(fs.readFileSync(diagram(), 'utf8')).toContain('"uno:13"');
  });

  test('a button is held by the mouse or by Space, and the LED is lit meanwhile', async () => {
    const { mouse, keyboard } = workbench().page;
    const glows = async () =>
      (await part('lamp', '.light')).evaluate((light) => getComputedStyle(light).display !== 'none');
    expect(await glows()).toBe(false);
    await (await part('start', 'button')).hover();
    for (const [down, up] of [
      [() => mouse.down(), () => mouse.up()],
      [() => keyboard.down('Space'), () => keyboard.up('Space')],
    ]) {
      await down();
      await expect.poll(legend).toEqual(['lamp on', 'start pressed']);
      expect(await glows()).toBe(true);
      await screenshot(workbench(), 'circuit pressed');
      await up();
      await expect.poll(legend).toEqual(['lamp off', 'start released']);
    }
  });

  test('the view follows the file, whose text stays text, and a slip in it loses nothing', async () => {
    const content = JSON.parse(fs.readFileSync(diagram(), 'utf8'));
    content.parts.push(
      { type: 'wokwi-breadboard-half', id: 'bb', left: 300, top: 0 },
      { type: 'wokwi-dht22', id: 'air', left: 400, top: 230, rotate: 90, attrs: { onclick: 'x', style: 'color: red' } },
      { type: 'img', id: 'odd', left: 280, top: 260, attrs: { src: 'x' } },
      { type: 'wokwi-text', id: 'note', left: 0, top: -30, attrs: { text: '<b>Pump</b>' } },
    );
    content.connections.push(['air:SDA', 'bb:12b.j', 'gold', []], ['uno:5V', 'bb:bp.1', 'red', ['v20']]);
    fs.writeFileSync(diagram(), JSON.stringify(content));
    await expect.poll(legend).toEqual(expect.arrayContaining(['air inert', 'odd inert']));
    await expect.poll(() => views.texts('[data-part=note]')).toEqual(['<b>Pump</b>']);
    expect(await (await views.beside('.part img, .part [onclick], .part b')).count()).toBe(0);
    await screenshot(workbench(), 'circuit followed');
    fs.writeFileSync(diagram(), '{\n  "parts": [ oops');
    await expect.poll(async () => (await workbench().terminalText()).replaceAll('\n', '')).toContain('diagram.json:2:');
    expect(await legend()).toContain('lamp off');
  });

  test('the waveforms are exported', async () => {
    await workbench().command('MIRTOS: Export Waveforms');
    const file = await acceptProposedFile(workbench(), 'Follow.vcd');
    await workbench().notification('PulseView').waitFor();
    expect(fs.readFileSync(file, 'utf8')).toMatch(/\$var wire 1 \S+ PB5 /);
    await workbench().command('Notifications: Clear All Notifications');
    await workbench().stopDebugging();
  });

  test('F5 takes the diagram beside the program, and every part is drawn within the policy', async () => {
    await workbench().page.setViewportSize({ width: 1920, height: 1080 });
    await workbench().openFile('Every.Asm');
    await workbench().page.keyboard.press('F5');
    await expect.poll(legend).toContain('sw1 left');
    await (await part('sw1', 'svg')).click();
    await (await part('pot1', 'input')).press('End');
    await expect.poll(legend).toEqual(expect.arrayContaining(['sw1 right', 'pot1 1023']));
    await screenshot(workbench(), 'circuit of every part');
    const sizes = await (
      await views.beside('.part')
    ).evaluateAll((all) => all.map((each) => each.clientWidth * each.clientHeight));
    expect(sizes.length).toBeGreaterThan(RECIPES.length);
    expect(Math.min(...sizes)).toBeGreaterThan(100);
    expect(await (await views.beside('header')).evaluate(() => (window as any).refusals)).toEqual([]);
  });
});
