import { hex } from '../../../core/numbers';
import { html } from '../dom';
import { isAddressByItself, matchingSymbols, type Name } from './symbol-search';

const SUGGESTION_LIMIT = 50;

function placeText(symbol: Name): string {
  const number = 'address' in symbol ? symbol.address : symbol.value;
  return `${symbol.memory?.toUpperCase() ?? '='} ${number < 0 ? number : hex(number, 4)}`;
}

/** A combo box that takes a symbol from its list, or any expression. */
export class GoToBox {
  private readonly input = html('input', {
    type: 'text',
    role: 'combobox',
    placeholder: 'Go to symbol or address',
    spellcheck: false,
    'data-first-focus': '',
    'aria-label': 'Go to symbol or address',
    'aria-controls': 'suggestions',
    'aria-autocomplete': 'list',
    'aria-expanded': 'false',
  });
  private readonly list = html('div', { id: 'suggestions', role: 'listbox', 'aria-label': 'Symbols', tabindex: -1 });
  readonly element = html('div', { class: 'go-to' }, this.input, this.list);

  symbols: Name[] = [];
  private suggestions: Name[] = [];
  private selected = -1;

  constructor(private readonly go: (place: Name | string) => void) {
    this.input.addEventListener('input', () => this.suggest());
    this.input.addEventListener('blur', () => this.offer([], -1));
    this.input.addEventListener('keydown', (event) => this.keyPressed(event));
    // A click on the list must not take the focus, which would close it.
    this.list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  private suggest(): void {
    const typed = this.input.value.trim();
    const matches = matchingSymbols(this.symbols, typed).slice(0, SUGGESTION_LIMIT);
    this.offer(matches, matches.length === 0 || isAddressByItself(typed) ? -1 : 0);
  }

  private offer(suggestions: Name[], selected: number): void {
    this.suggestions = suggestions;
    this.selected = selected;
    this.list.replaceChildren(...suggestions.map((symbol, index) => this.option(symbol, index)));
    this.input.ariaExpanded = String(suggestions.length > 0);
    this.input.setAttribute('aria-activedescendant', selected < 0 ? '' : `suggestion-${selected}`);
    this.list.children[selected]?.scrollIntoView({ block: 'nearest' });
  }

  private option(symbol: Name, index: number): HTMLElement {
    const option = html(
      'div',
      { id: `suggestion-${index}`, role: 'option', 'aria-selected': String(index === this.selected) },
      html('span', {}, symbol.name),
      html('span', { class: 'place' }, placeText(symbol)),
    );
    option.addEventListener('click', () => this.accept(symbol));
    return option;
  }

  private accept(symbol: Name | undefined): void {
    if (symbol) this.input.value = symbol.name;
    this.offer([], -1);
    const place = symbol ?? this.input.value.trim();
    if (place !== '') this.go(place);
  }

  private keyPressed(event: KeyboardEvent): void {
    const count = this.suggestions.length;
    if (event.key === 'Enter') this.accept(this.suggestions[this.selected]);
    else if (event.key === 'Escape') this.offer([], -1);
    else if (event.key === 'ArrowDown' && count === 0) this.suggest();
    else if (event.key === 'ArrowDown') this.offer(this.suggestions, Math.min(this.selected + 1, count - 1));
    else if (event.key === 'ArrowUp') this.offer(this.suggestions, Math.max(this.selected - 1, -1));
    else return;
    event.preventDefault();
  }
}
