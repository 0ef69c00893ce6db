// What Streamlit cannot do for a page: see frame.py. This runs at the end of every run.
const frame = (marmam.frame ??= { session: null, asked: null, touched: -Infinity, pressed: [], delivered: new Set() });
const NEEDS_ENTRIES = "a[href]:not([download]), [class*=st-key-download-] button, .st-key-fit button";
const [REST_MS, LAYOUT_MS, LONGEST_STALL_MS] = [700, 300, 10_000];

const isStreamlits = ([name]) => ["embed", "embed_options"].includes(name.toLowerCase());
const unsaved = () => Object.keys(marmam.drafts).filter((key) => marmam.forms.get(key)?.isUnsaved() ?? true);

// The address

// A request carries the address as it was when it was sent, so the server heeds it only if it is marked as a visit.
// Streamlit has already sent an unmarked request on Back or Forward, so it is made to send another.
function visit() {
  const address = new URL(location);
  address.searchParams.set(frame.data.visit, `${marmam.tab}-${++marmam.sent}`);
  history.replaceState(history.state, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}

// What a page fills in by itself replaces the entry in the history, so that Back takes one press.
function completeAddress({ address, replaces }) {
  const parameters = [...new URLSearchParams(location.search)];
  const ours = JSON.stringify(parameters.filter((each) => !isStreamlits(each)).sort());
  clearTimeout(frame.timer);
  if (replaces.some((other) => JSON.stringify(Object.entries(other).sort()) === ours)) {
    const query = [`${new URLSearchParams(parameters.filter(isStreamlits))}`, address].filter(Boolean).join("&");
    history.replaceState(history.state, "", `${location.pathname}?${query}`);
  } else if (frame.asked !== ours) {
    // The viewer has gone elsewhere. The server may not have heard, if that was offline, so it is told again.
    frame.timer = setTimeout(() => {
      visit();
      frame.asked = JSON.stringify([...new URLSearchParams(location.search)].filter((each) => !isStreamlits(each)).sort());
    }, REST_MS);
  }
}

// Leaving

// Streamlit drops a page's last changes if a link's request catches up with theirs, so the link waits for them.
async function holdClick(event) {
  const target = event.target.closest?.(NEEDS_ENTRIES);
  if (!event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const isRepeat = event.detail > 1 && event.target.closest?.("button, a");
  const open = unsaved().filter((key) => marmam.forms.has(key));
  const isAhead = target?.href && (marmam.waiting.size || performance.now() - frame.touched < LONGEST_STALL_MS);
  const isSaving = [...marmam.forms.values()].some((form) => form.isSaving());
  if (!isRepeat && !(target && (open.length || isAhead || isSaving))) return;
  event.preventDefault();
  event.stopPropagation();
  if (isRepeat) return; // the second half of a double click would land on whatever has taken the button's place
  const [place, words] = [target.closest("[class*=st-key-download-], .st-key-fit")?.className, target.textContent];
  const choice = open.length ? await askAboutUnsaved(open) : "go";
  if (choice === "stay") return;
  const saves = [...marmam.forms.values()].map((form) => (choice === "save" && form.isUnsaved() ? form.save() : !form.isSaving() || form.flight));
  if (!(await Promise.all(saves)).every(Boolean)) return;
  if (target.href) await new Promise((answered) => send({}, answered));
  frame.touched = -Infinity;
  const redrawn = [...document.querySelectorAll(NEEDS_ENTRIES)].find((each) => each.textContent === words && (!place || each.closest(`[class="${place}"]`)));
  (target.isConnected ? target : redrawn)?.click();
}

function askAboutUnsaved(keys) {
  const { words } = frame.data;
  const dialog = make(frame.root, "dialog", { className: "marmam-dialog", ariaLabel: words.unsaved });
  make(dialog, "p", { textContent: `${words.unsaved} ${keys.map((key) => marmam.drafts[key].title).join("; ")}` });
  const buttons = make(dialog, "form", { method: "dialog" });
  for (const value of ["save", "go", "stay"]) make(buttons, "button", { value, textContent: words[value], className: value === "save" ? "primary" : "" });
  dialog.showModal();
  return new Promise((chosen) => (dialog.onclose = () => (dialog.remove(), chosen(dialog.returnValue || "stay"))));
}

// Entries whose form is not on this page.
marmam.showUnsaved = () => {
  if (!frame.root) return;
  const bar = frame.root.querySelector(".marmam-unsaved") ?? make(frame.root, "div", { className: "marmam-unsaved", role: "status" });
  const away = Object.keys(marmam.drafts).filter((key) => !marmam.forms.has(key));
  if (bar.dataset.shown === (bar.dataset.shown = away.join() + frame.data.language)) return;
  bar.replaceChildren();
  for (const key of away) {
    const line = make(bar, "p", { textContent: `${frame.data.words.unsaved} ${marmam.drafts[key].place} ` });
    make(line, "button", { textContent: frame.data.words.discard }).onclick = () => (delete marmam.drafts[key], keepDrafts());
  }
};

// The keyboard

// Neither moves it from a box in which the viewer is typing.
function placeKeyboard(destination, pressed) {
  const place = destination && document.querySelector(`.st-key-${destination}`);
  if (place && !document.activeElement.matches("input, textarea, select")) {
    place.tabIndex = -1;
    place.focus({ preventScroll: true });
    place.scrollIntoView({ behavior: "smooth" });
  } else if (document.activeElement === document.body || document.activeElement.disabled) {
    // A button that its own press removed would leave it at the top of the page.
    const near = pressed.filter((each) => each.isConnected).map((each) => [...each.querySelectorAll("button:enabled, a[href]")]);
    near.find((controls) => controls.length)?.at(-1).focus({ preventScroll: true });
  }
}

function listen() {
  addEventListener("popstate", (event) => event.isTrusted && visit());
  addEventListener("beforeunload", (event) => (frame.data.has_unkept_work || Object.keys(marmam.drafts).length) && event.preventDefault());
  document.addEventListener("click", holdClick, true);
  document.addEventListener("click", (event) => {
    const isButton = event.target.closest?.(".st-key-page button");
    // A move that is still due from the last press would take the keyboard away from this one.
    if (isButton) clearTimeout(frame.keyboardTimer);
    frame.pressed = isButton ? event.composedPath().filter((each) => each.matches?.(".st-key-page div")) : [];
    // Streamlit would show the next page scrolled as far as this one, past its answer.
    if (event.target.closest?.("a[href]:not([download])")) document.querySelector(".st-key-top")?.scrollIntoView();
  }, true);
  for (const type of ["pointerup", "keyup"]) {
    document.addEventListener(type, (event) => event.target.closest?.("a[href]") || (frame.touched = performance.now()), true);
  }
  document.addEventListener("focusin", (event) => event.target.matches("[class*=st-key-number-] input") && (event.target.inputMode = "decimal"));
}

function download({ id, name, mime, content }) {
  if (frame.delivered.has(id)) return;
  frame.delivered.add(id);
  const file = new Blob([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], { type: mime });
  const link = make(document.body, "a", { href: URL.createObjectURL(file), download: name });
  link.click();
  link.remove();
}

export default function ({ data, parentElement, setStateValue }) {
  if (data.content !== undefined) return download(data);
  if (!frame.data) listen();
  const isNewRun = frame.data?.run !== data.run;
  Object.assign(frame, { data, root: parentElement });
  marmam.post = () => setStateValue("outbox", { session: data.session, messages: [...marmam.waiting.values()].map((each) => each.message) });
  deliver(data.answers);
  if (frame.session !== (frame.session = data.session) && marmam.waiting.size) marmam.post();
  // Screen readers and hyphenation go by the document's language, which Streamlit fixes as English.
  document.documentElement.lang = data.language;
  if (data.cookie) document.cookie = data.cookie;
  marmam.showUnsaved();
  if (isNewRun) {
    completeAddress(data);
    frame.keyboardTimer = setTimeout(placeKeyboard, LAYOUT_MS, data.destination, frame.pressed.splice(0));
  }
  document.documentElement.dataset.marmamRun = data.run;
}
