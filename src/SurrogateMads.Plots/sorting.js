// A click on a title sorts its table by that column, and a second click reverses it. Empty cells always go last.
document.addEventListener("click", event => {
    const title = event.target.closest(".sortable th");
    if (!title) return;

    const sign = title.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of title.parentNode.cells) other.removeAttribute("aria-sort");
    title.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

    const body = title.closest("table").tBodies[0];
    const rows = Array.from(body.rows, row => {
        const cell = row.cells[title.cellIndex];
        const key = "value" in cell.dataset ? Number(cell.dataset.value) : cell.textContent;
        return { row, key, isEmpty: key === "" || Number.isNaN(key) };
    });
    rows.sort((a, b) => a.isEmpty - b.isEmpty || sign * ((a.key > b.key) - (a.key < b.key)));
    body.replaceChildren(...rows.map(({ row }) => row));
});
