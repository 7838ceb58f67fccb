import { Problem } from "@/lib/platform/problem";
import { MAX_CELLS, MAX_EMPTY_CELLS, MAX_TEXT, tooMany, TOO_MANY_EMPTY } from "./limits";

/** Markup that is long without being many elements costs time too. */
const CHARACTERS_PER_ELEMENT = 64;
/** What a value may bring with it for nothing: its own markup, and the blank cells of its row. */
const ELEMENTS_PER_VALUE = 8;
const ELEMENTS_PER_ROW = 200;

/** The work that one reading of a workbook may cost, over all its parts. Its size as a file says little of that. */
export class Budget {
  #idle = 0;
  #cells = 0;
  #text = 0;

  element(): void {
    this.#idle += 1;
  }

  /** Called before each piece of XML is parsed. */
  markup(length: number): void {
    if (this.#idle > MAX_EMPTY_CELLS) throw new Problem(TOO_MANY_EMPTY);
    this.#idle += length / CHARACTERS_PER_ELEMENT;
  }

  value(text: string): void {
    if (text) this.#idle -= ELEMENTS_PER_VALUE + text.length / CHARACTERS_PER_ELEMENT;
  }

  /** A shared string counts each time that it is used. */
  cell(text: string): void {
    if ((this.#cells += 1) > MAX_CELLS) throw new Problem(tooMany("cells", MAX_CELLS));
    if ((this.#text += text.length) > MAX_TEXT) throw new Problem(tooMany("characters", MAX_TEXT));
  }

  row(): void {
    this.#idle -= ELEMENTS_PER_ROW;
  }
}
