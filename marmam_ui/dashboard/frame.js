// Runs after every run of a page, and keeps the browser in step with it. See frame.py.
const state = (window.marmamFrame ??= { isListening: false, isTyped: false, hasGoneOn: false, asked: null, timer: null, press: null });
const LINK = "[data-testid=stSidebarNavLink], [data-testid=stPageLink-NavLink]";
const LEAVING = `${LINK}, [data-testid=stDownloadButton] button`;
const CONTROLS = "[data-testid=stMain] :is(button, a, input, summary)";
const ENTRIES = "input, textarea, canvas, [role=option], [role=listbox]";
const [LONGEST_HOLD_MS, REST_MS, LAYOUT_MS, COOKIE_SECONDS] = [3000, 700, 300, 400 * 24 * 3600];

const isIdle = () => document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning";
const isStreamlits = ([name]) => ["embed", "embed_options"].includes(name.toLowerCase());

// A click on a link or a download would overtake a value that was typed just before it, so it waits for the page.
function holdClick(event) {
  const target = event.target.closest?.(LEAVING);
  const isPlain = event.isTrusted && !(event.ctrlKey || event.metaKey || event.shiftKey);
  if (!target || !isPlain || !state.isTyped) return;
  event.preventDefault();
  event.stopPropagation();
  const began = performance.now();
  const waiting = setInterval(() => {
    if ((state.isTyped || !isIdle()) && performance.now() - began < LONGEST_HOLD_MS) return;
    clearInterval(waiting);
    state.isTyped = false;
    target.click();
  }, 20);
}

// A button that is redrawn, disabled or removed by its own press would drop the keyboard at the top of the page.
function notePress(event) {
  const button = event.target.closest?.("[data-testid=stMain] [data-testid=stButton] button");
  if (!button) return (state.press = null);
  state.hasGoneOn = false;
  const controls = [...document.querySelectorAll(CONTROLS)];
  const at = controls.indexOf(button);
  const key = [...button.closest("[data-testid=stElementContainer]").classList].find((name) => name.startsWith("st-key-"));
  // A button that gives way to another is most often replaced where it stood.
  const [row, place] = [button.closest("[data-testid=stHorizontalBlock]"), location.pathname];
  state.press = { key, row, place, near: [...controls.slice(at + 1), ...controls.slice(0, at).reverse()], until: Infinity };
}

function keepFocus() {
  const { press } = state;
  if (!press || press.place !== location.pathname || performance.now() > press.until) return (state.press = null);
  const held = document.activeElement;
  if (held !== document.body && !held.disabled) return;
  const beside = press.row?.isConnected ? [...press.row.querySelectorAll(CONTROLS)].reverse() : [];
  [document.querySelector(`.${CSS.escape(press.key)} button`), ...beside, ...press.near]
    .find((each) => each?.isConnected && !each.disabled && each.tabIndex >= 0 && each.checkVisibility())
    ?.focus({ preventScroll: true });
}

// Streamlit removes what a run has left out only after the run's last element.
function watchFocus() {
  if (!state.press) return;
  state.press.until = performance.now() + REST_MS;
  const watching = setInterval(() => (state.press ? keepFocus() : clearInterval(watching)), 50);
}

// A box that loses the keyboard sends what it holds, so taking it in mid-number would keep 1 for 110.
function leadTo(key) {
  const place = document.querySelector(`.st-key-${key}`);
  if (!place || (state.hasGoneOn && document.activeElement.closest(ENTRIES))) return;
  place.tabIndex = -1;
  place.focus({ preventScroll: true });
  place.scrollIntoView({ behavior: "smooth" });
}

function listen() {
  state.isListening = true;
  for (const type of ["pointerdown", "keydown", "input"]) document.addEventListener(type, () => (state.hasGoneOn = true), true);
  // The browser raises "change" when a box with new text loses the focus, which is when Streamlit sends it.
  document.addEventListener("change", (event) => (state.isTyped ||= event.target.closest("[data-testid=stMain]") !== null), true);
  document.addEventListener("click", holdClick, true);
  document.addEventListener("click", notePress, true);
  // Streamlit would show the next page scrolled as far as this one, past its answer.
  document.addEventListener("click", (event) => event.target.closest?.(LINK) && document.querySelector("[data-testid=stMain]").scrollTo(0, 0));
}

function followAddress({ address, replaces }) {
  const parameters = [...new URLSearchParams(location.search)];
  const ours = Object.fromEntries(parameters.filter((each) => !isStreamlits(each)));
  const equals = (other) =>
    Object.keys(other).length === Object.keys(ours).length && Object.entries(other).every(([name, value]) => ours[name] === value);
  clearTimeout(state.timer);
  if (replaces.some(equals)) {
    const query = [`${new URLSearchParams(parameters.filter(isStreamlits))}`, address].filter(Boolean).join("&");
    if (location.search !== `?${query}`) history.replaceState(history.state, "", `${location.pathname}?${query}`);
    state.asked = null;
    return;
  }
  // The address has moved on. If no run follows, the server never heard of it (Back while offline): tell it, once.
  state.timer = setTimeout(() => {
    if (!isIdle() || state.asked === location.href) return;
    state.asked = location.href;
    dispatchEvent(new PopStateEvent("popstate"));
  }, REST_MS);
}

function keepSecret({ cookie, secret }, report) {
  const held = document.cookie.match(new RegExp(`(?:^|; )${cookie}=([0-9a-f]{32})(?:;|$)`))?.[1];
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${cookie}=${held ?? secret}; Max-Age=${COOKIE_SECONDS}; Path=/; SameSite=Strict${secure}`;
  if (held && held !== secret) report("secret", held); // two first tabs opened together
}

export default function ({ data, setStateValue }) {
  if (!state.isListening) listen();
  state.isTyped = false;
  // Screen readers and hyphenation go by the document's language, which Streamlit fixes as English.
  document.documentElement.lang = data.language;
  window.onbeforeunload = data.has_unkept_work ? () => true : null;
  if (data.secret) keepSecret(data, setStateValue);
  followAddress(data);
  watchFocus();
  const { dataset } = document.documentElement;
  if (data.destination && dataset.marmamRun !== data.run) setTimeout(leadTo, LAYOUT_MS, data.destination);
  dataset.marmamRun = data.run;
}
