const scorecard = document.getElementById("scorecard");
const [paper, outcome, shown] = ["paper", "outcome", "shown"].map((id) => document.getElementById(id));
const rows = [...scorecard.querySelectorAll("tbody tr")];

function filter() {
  for (const row of rows) {
    const inPaper = row.cells[0].textContent.startsWith(paper.value);
    row.hidden = !inPaper || (outcome.value !== "" && !row.querySelector(`.${outcome.value}`));
  }
  shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} numbers`;
}

scorecard.addEventListener("change", filter);
// A browser restores the boxes after this script has run, when the reader comes back.
addEventListener("pageshow", () => setTimeout(filter));
filter();
