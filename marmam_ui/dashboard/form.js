// A form that needs no round trip until it is saved. See form.py, which describes it and reads what comes back.
// Its draft holds only what the viewer has changed, so a new run of the page can never undo or overwrite that.
const typed = (value, spec) => ({ value, language: spec.language });
const isEmpty = (object) => !Object.keys(object).length;

class Form {
  constructor(parent, key) {
    Object.assign(this, { key, flights: 0, answers: {} });
    this.root = make(parent, "div", { className: "marmam-form", role: "group" });
    [this.body, this.bar] = [make(this.root, "div"), make(this.root, "div", { className: "bar" })];
    [this.reply, this.buttons] = [make(this.bar, "div", { role: "alert" }), make(this.bar, "div", { className: "buttons" })];
    this.draft = marmam.drafts[key] ?? { values: {}, rows: {} };
    this.root.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && this.enter(event.target));
  }

  isSaving = () => this.flights > 0 && !this.spec.is_live;
  isUnsaved = () => !this.spec.is_live && JSON.stringify(this.changes()) !== (this.isSaving() ? this.lastSent : this.nothing);
  nothing = JSON.stringify({ values: {}, rows: {} });

  show(spec) {
    const drawn = JSON.stringify(this.spec);
    this.spec = spec;
    if (JSON.stringify(spec) !== drawn) this.draw();
  }

  // Drawing

  draw() {
    const held = this.root.contains(document.activeElement) ? document.activeElement : {};
    const kept = [...this.body.querySelectorAll("details, .scroll")].map((each) => ({ open: each.open, scrollLeft: each.scrollLeft, scrollTop: each.scrollTop }));
    const [path, start, end] = [held.dataset?.path, held.selectionStart, held.selectionEnd];
    const wasAllSelected = start === 0 && end === held.value?.length;
    [this.inputs, this.conditions, this.tables, this.isDrawing] = [[], [], [], true];
    this.root.ariaLabel = this.spec.title;
    if (this.drawnButtons !== (this.drawnButtons = `${this.spec.language} ${this.spec.actions}`)) this.drawButtons();
    this.body.replaceChildren();
    if (this.spec.why_locked) make(this.body, "p", { textContent: this.spec.why_locked, className: "doubt" });
    this.drawParts(this.body, this.spec.parts);
    this.refresh();
    if (this.spec.why_locked) this.root.querySelectorAll("input, select, textarea, button").forEach((each) => (each.disabled = true));
    this.body.querySelectorAll("details, .scroll").forEach((each, at) => Object.assign(each, kept[at]));
    const again = path && this.find(this.moved?.[path] ?? path);
    again?.focus({ preventScroll: true });
    if (again && start != null) again.setSelectionRange(start, wasAllSelected ? again.value.length : end);
    this.isDrawing = false;
  }

  find = (path) => [...this.body.querySelectorAll("[data-path]")].find((each) => each.dataset.path === path);

  drawParts(parent, parts) {
    for (const part of parts) {
      let node;
      if (part.kind === "group") {
        node = make(parent, part.is_folded ? "details" : "div", { className: part.is_folded ? "" : "line" });
        if (part.label) make(node, part.is_folded ? "summary" : "p", { textContent: part.label, className: "title" });
        if (part.label) Object.assign(node, { role: "group", ariaLabel: part.label });
        this.drawParts(node, part.parts);
      } else if (part.kind === "note") {
        node = make(parent, "p", { textContent: part.text, className: part.is_warning ? "doubt" : "marmam-note" });
      } else if (part.kind === "table") {
        node = this.drawTable(parent, part);
      } else {
        node = make(parent, part.kind === "radio" ? "fieldset" : "label", { className: part.kind });
        make(node, part.kind === "radio" ? "legend" : "span", { textContent: part.label });
        this.drawInput(node, part, part.name, part.value, () => this.draft.values);
      }
      if (part.when) this.conditions.push([node, part.when]);
    }
  }

  // `values` gives the part of the draft that holds this input's change.
  drawInput(parent, field, path, saved, values, properties = {}) {
    const now = values()[field.name]?.value ?? saved;
    let input;
    if (field.kind === "radio") {
      input = parent;
      for (const [value, words] of field.options) {
        const label = make(parent, "label");
        make(label, "input", { type: "radio", name: `${this.key}/${path}`, value, checked: value === now }).dataset.path = `${path}/${value}`;
        label.append(words);
      }
    } else if (field.kind === "choice") {
      input = make(parent, "select", properties);
      for (const [value, words] of field.options) make(input, "option", { value, textContent: words, selected: value === now });
    } else if (field.kind === "tick") {
      input = make(parent, "input", { type: "checkbox", checked: now, ...properties });
    } else {
      const kind = field.is_number ? { inputMode: "decimal", className: "number" } : field.kind === "date" ? { type: "date" } : {};
      input = make(parent, field.kind === "area" ? "textarea" : "input", { value: now, placeholder: field.placeholder, autocomplete: "off", ...kind, ...properties });
      if (field.width) input.style.width = `${field.width}em`;
    }
    input.dataset.path = path;
    input.oninput = ({ target }) => {
      values(true)[field.name] = typed(field.kind === "tick" ? target.checked : target.value, this.spec);
      [this.answers, this.told, input.ariaInvalid] = [{}, "", null];
      if (this.reply.querySelector("button")) this.reply.replaceChildren();
      this.refresh();
    };
    // A redrawn box raises no "change" for what was typed before, so leaving it is what counts.
    if (this.spec.is_live) input.onblur = () => this.isDrawing || this.tryOut();
    this.inputs.push({ input, name: field.name, saved, values });
    return input;
  }

  // The saved rows, then those that the viewer has added, or has changed and the record no longer has.
  rowsOf(table) {
    const drafted = Object.entries(this.draft.rows[table.name] ?? {}).filter(([id]) => !table.rows.some((row) => row.id === id));
    return [...table.rows, ...drafted.map(([id, row]) => ({ id, cells: row.was, is_new: true }))];
  }

  rowDraft(table, row) {
    return ((this.draft.rows[table.name] ??= {})[row.id] ??= { was: row.cells, language: this.spec.language, values: {} });
  }

  drawTable(parent, table) {
    const holder = make(parent, "div");
    const grid = make(make(holder, "div", { className: "scroll" }), "table", { ariaLabel: table.label });
    const [head, body, lines] = [make(make(grid, "thead"), "tr"), make(grid, "tbody"), []];
    for (const column of table.columns) make(head, "th", { scope: "col", textContent: column.label });
    make(head, "td");
    for (const [at, row] of this.rowsOf(table).entries()) {
      const [line, inputs] = [make(body, "tr"), {}];
      const drafted = () => this.draft.rows[table.name]?.[row.id];
      const values = (creates) => (creates ? this.rowDraft(table, row) : drafted())?.values ?? {};
      for (const [place, column] of table.columns.entries()) {
        const saved = row.cells[column.name];
        if (!place && row.title) {
          make(line, "th", { scope: "row", textContent: row.title });
          continue;
        }
        const cell = make(line, "td");
        if (saved === undefined) continue;
        const hint = row.hints?.[column.name] ? { placeholder: row.hints[column.name] } : {};
        inputs[column.name] = this.drawInput(cell, column, `${table.name}/${row.id}/${column.name}`, saved, values, hint);
      }
      const end = make(line, "td", { className: "end" });
      // Tab runs from a row's last box to the next row's first. The keyboard reaches the button with Alt+Delete.
      const button = table.adding && !row.title && make(end, "button", { tabIndex: -1, className: "quiet", ariaKeyShortcuts: "Alt+Delete" });
      if (button) button.onclick = () => ((this.rowDraft(table, row).is_removed = !drafted().is_removed), (this.told = ""), this.refresh());
      line.addEventListener("keydown", (event) => button && event.altKey && event.key === "Delete" && button.click());
      if (row.note) make(end, "span", { textContent: row.note, className: "marmam-note" });
      lines.push({ line, row, inputs, button, drafted, values, number: at + 1 });
    }
    if (table.adding) {
      const add = make(holder, "button", { textContent: `+ ${table.adding}` });
      add.dataset.path = `${table.name}/add`;
      add.onclick = () => {
        const id = `new-${marmam.tab}-${++marmam.sent}`;
        this.rowDraft(table, { id, cells: Object.fromEntries(table.columns.map((column) => [column.name, column.value])) });
        this.draw();
        this.find(`${table.name}/${id}/${table.columns[0].name}`).focus();
      };
    }
    this.tables.push({ table, lines });
    return holder;
  }

  drawButtons() {
    this.buttons.replaceChildren();
    for (const [at, [name, words]] of this.spec.actions.entries()) {
      make(this.buttons, "button", { textContent: words, className: at || this.spec.is_live ? "" : "primary" }).onclick = () => this.save(name);
    }
    this.undo = make(this.buttons, "button", { textContent: this.spec.words.undo });
    this.undo.onclick = () => {
      [this.draft, this.told] = [{ values: {}, rows: {} }, ""];
      this.reply.replaceChildren();
      this.draw();
      this.buttons.querySelector("button").focus();
    };
    this.state = make(this.buttons, "span", { role: "status" });
  }

  // Mark what is changed, hide what does not apply, and add up the totals.
  refresh() {
    const { words } = this.spec;
    const valueOf = (name) => this.inputs.filter((each) => each.input.dataset.path === name).map((each) => each.values()[name]?.value ?? each.saved)[0];
    for (const [node, [name, wanted]] of this.conditions) node.hidden = !wanted.includes(valueOf(name));
    for (const { input, name, saved, values } of this.inputs) {
      // While a save is under way, what is saved is about to change, so a value that equals it still counts.
      if (!this.flights && !this.queued && values()[name]?.value === saved) delete values()[name];
      input.classList.toggle("changed", name in values());
    }
    for (const { table, lines } of this.tables) this.refreshTable(table, lines);
    const changes = this.changes();
    const count = Object.keys(changes.values).length + Object.values(changes.rows).flat().reduce((sum, row) => sum + (row.is_removed ? 1 : Object.keys(row.values).length), 0);
    if (!this.spec.is_live) {
      if (count) marmam.drafts[this.key] = Object.assign(this.draft, { title: this.spec.title, place: this.spec.place });
      else delete marmam.drafts[this.key];
      keepDrafts();
    }
    const isOpen = count > 0 && !this.spec.is_live;
    this.root.classList.toggle("unsaved", isOpen);
    this.root.classList.toggle("live", this.spec.is_live);
    this.undo.hidden = !isOpen || this.flights > 0;
    this.state.textContent = this.isSaving() ? words.saving : isOpen ? words.unsaved.replace("{count}", count) : (this.told ?? "");
  }

  refreshTable(table, lines) {
    for (const { line, row, inputs, button, drafted, number } of lines) {
      const isRemoved = Boolean(drafted()?.is_removed);
      line.classList.toggle("removed", isRemoved);
      const name = row.title || inputs[table.columns[0].name].value || `#${number}`;
      for (const column of table.columns.filter((each) => each.name in inputs)) {
        Object.assign(inputs[column.name], { readOnly: isRemoved, ariaLabel: `${name}, ${column.label}` });
      }
      if (button) button.ariaLabel = `${(button.textContent = this.spec.words[isRemoved ? "keep" : "remove"])}: ${name}`;
      if (button) button.disabled = isRemoved && this.flights > 0;
    }
    if (!table.has_total) return;
    const [total, ...parts] = lines;
    for (const [name, input] of Object.entries(total.inputs)) {
      const given = parts.filter((each) => !each.drafted()?.is_removed).map((each) => each.inputs[name].value.trim()).filter(Boolean);
      const sum = given.reduce((so_far, text) => so_far + Number(text.replace(/\s/g, "").replaceAll(",", this.spec.decimal_mark === "," ? "." : "")), 0);
      const own = total.values()[name]?.value ?? total.row.cells[name];
      const shown = !given.length ? own : Number.isNaN(sum) ? "?" : sum.toLocaleString(this.spec.language);
      Object.assign(input, { readOnly: given.length > 0, tabIndex: given.length ? -1 : 0 });
      if (input.value !== shown) input.value = shown;
    }
  }

  // Saving

  changes(draft = this.draft) {
    const isShown = (name) => this.inputs.some(({ input }) => input.dataset.path === name && !input.closest(".marmam-form [hidden]"));
    const values = Object.fromEntries(Object.entries(draft.values).filter(([name]) => isShown(name)));
    const rows = {};
    for (const { table, lines } of this.tables.filter(({ lines }) => !lines[0]?.line.closest(".marmam-form [hidden]"))) {
      for (const { row } of lines) {
        const { values: own = {}, is_removed = false, language } = draft.rows[table.name]?.[row.id] ?? {};
        if (is_removed ? row.is_new : isEmpty(own)) continue;
        const start = row.is_new ? Object.fromEntries(Object.entries(row.cells).map(([name, value]) => [name, { value, language }])) : {};
        (rows[table.name] ??= []).push({ id: row.id, is_new: Boolean(row.is_new), is_removed, values: own, start });
      }
    }
    return structuredClone({ values, rows });
  }

  // Enter goes down a table's column, as in a spreadsheet. Elsewhere it saves.
  enter(input) {
    const cell = input.closest("td");
    const below = cell?.parentElement.nextElementSibling?.children[cell.cellIndex].querySelector("input");
    if (this.spec.is_live) this.tryOut();
    else if (below) below.focus(), below.select();
    else if (!cell) this.save();
  }

  tryOut() {
    const changes = JSON.stringify(this.changes());
    // Sending a refused value again would clear its message, and move the page from under the click that left the box.
    const isKnown = changes === this.lastSent && (this.flights || this.reply.childElementCount);
    if (changes !== this.nothing && !isKnown) this.save("");
  }

  // Resolves to whether all was saved. A second save waits for the first, or an added row would be added twice.
  // It waits with a copy of the draft, since what is typed after its click may be half a number.
  save(action = this.spec.actions[0][0]) {
    if (!this.isSaving()) return (this.flight = this.post(action, this.changes()));
    if (!this.isUnsaved()) return this.flight;
    this.queued = { action, draft: structuredClone(this.draft) };
    this.lastSent = JSON.stringify(this.changes());
    this.flight = this.flight.then((isSaved) => {
      const { queued } = this;
      this.queued = null;
      return isSaved && (!queued || this.post(queued.action, this.changes(queued.draft)));
    });
    return this.flight;
  }

  post(action, sent) {
    this.lastSent = JSON.stringify(sent);
    this.flights += 1;
    this.reply.replaceChildren();
    this.refresh();
    return new Promise((done) => send({ to: this.key, action, answers: this.answers, ...sent }, (answer) => done(this.settle(sent, action, answer))));
  }

  settle(sent, action, answer) {
    this.flights -= 1;
    const isSaved = "saved" in answer;
    this.moved = {};
    if (isSaved) this.forget(this.draft, sent, answer.ids, this.queued?.draft);
    if (isSaved && this.queued) this.forget(this.queued.draft, sent, answer.ids);
    [this.told, this.answers] = [answer.saved, isSaved ? {} : this.answers];
    this.spec = this.next ?? this.spec;
    this.draw();
    this.moved = null;
    if (isSaved) return true;
    const { question, problem = this.spec.words.not_saved, path } = answer;
    for (const text of question?.lines ?? [problem]) make(this.reply, "p", { textContent: text, className: question ? "doubt" : "problem" });
    for (const [value, words] of question?.choices ?? []) {
      make(this.reply, "button", { textContent: words }).onclick = () => ((this.answers[question.id] = value), this.save(action));
    }
    if (question) make(this.reply, "button", { textContent: this.spec.words.correct }).onclick = () => this.reply.replaceChildren();
    const culprit = path && this.find(path);
    if (culprit) culprit.ariaInvalid = "true";
    if (culprit?.closest("details")) culprit.closest("details").open = true;
    // A form on a tab that is not open would otherwise ask unseen.
    if (!this.root.checkVisibility()) document.getElementById(this.root.closest("[role=tabpanel]")?.getAttribute("aria-labelledby"))?.click();
    if (!document.activeElement.matches("input, textarea")) this.reply.scrollIntoView({ block: "nearest" });
    return false;
  }

  // Take what was saved out of a draft. What was typed meanwhile stays, under its row's new id.
  // So does a value that the queued save is about to overwrite.
  forget(draft, sent, ids, queued = draft) {
    const drop = (values, gone, next = values) => {
      for (const [name, { value }] of Object.entries(gone)) if (values[name]?.value === value && next[name]?.value === value) delete values[name];
    };
    drop(draft.values, sent.values, queued.values);
    for (const [name, rows] of Object.entries(draft.rows)) {
      const later = {};
      for (const [id, row] of Object.entries(rows)) {
        const saved = sent.rows[name]?.find((each) => each.id === id);
        const now = ids[name]?.[id] ?? id;
        drop(row.values, saved?.values ?? {}, queued.rows[name]?.[id]?.values);
        for (const column in row.was) this.moved[`${name}/${id}/${column}`] = `${name}/${now}/${column}`;
        const isBlank = id === now && id.startsWith("new-") && !saved && !row.is_removed;
        if (!saved?.is_removed && (isBlank || !isEmpty(row.values) || (row.is_removed && !now.startsWith("new-")))) later[now] = row;
      }
      draft.rows[name] = later;
    }
  }
}

export default function ({ data: { answers, ...spec }, parentElement }) {
  let form = marmam.forms.get(spec.key);
  if (!form) marmam.forms.set(spec.key, (form = new Form(parentElement, spec.key)));
  if (form.root.parentElement !== parentElement) parentElement.append(form.root);
  // An answer and the values that it led to are taken in together, or a saved row would show twice.
  form.next = form.spec?.language === spec.language ? spec : null;
  deliver(answers);
  form.show(spec);
  return () => {
    if (form.root.parentElement !== parentElement) return;
    form.root.remove();
    // Streamlit unmounts a form that has only moved, and one whose save is under way still needs its answer.
    const leave = () => (form.root.isConnected ? null : form.flights ? setTimeout(leave, 500) : (marmam.forms.delete(spec.key), keepDrafts()));
    setTimeout(leave, 100);
  };
}
