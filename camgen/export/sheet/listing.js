// The program's lines round the current one. Only those in sight are on the page.

const LINES_EACH_WAY = 15;
const MOST_PIECES = 80;

class Listing {
  constructor(element, text, picked) {
    this.lines = text.split(/\r?\n/);
    this.rows = Array.from({ length: 2 * LINES_EACH_WAY + 1 }, () => element.appendChild(document.createElement("div")));
    this.rows[LINES_EACH_WAY].className = "current";
    element.onclick = (event) => event.target.dataset.line && picked(Number(event.target.dataset.line));
  }

  show(current) {
    if (current === this.current) return;
    this.current = current;
    this.rows.forEach((row, k) => {
      const line = current + k - LINES_EACH_WAY, text = this.lines[line - 1];
      // A word to a span, so that a long line never wraps between a minus sign and its number.
      row.replaceChildren(...(text ?? "").split(/( )/, MOST_PIECES).map((word) => Object.assign(document.createElement("span"), { textContent: word })));
      row.dataset.line = text === undefined ? "" : line;
    });
  }
}
