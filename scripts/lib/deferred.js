// The code that the first screen does not need. That screen is the Schedule tab, with MERT or EAFTS, on processors
// given by a formula. `tests/browser/loading.spec.js` fails if it ever waits for any of this.

/**
 * @param {string} parent
 * @param {string} children
 */
const within = (parent, children) => children.split(" ").map((child) => `${parent}::${child}`);

/** Paths in the crate, of modules, types or functions. */
const DEFERRED = [
  // The other tabs, and what opens over the page.
  ...within("ui::panes", "choice clusters compare curves::CurvesPane experiment faults front own pair processors steps times"),
  ...within("ui", "dialogs import metrics::own widgets::data_table widgets::modal"),
  ...within("ui::sidebar", "exercise inspector safety"),
  // Editing.
  ...within("ui", "panes::graph::keys panes::graph::pointer clipboard state::import state::State::carry_out state::State::take_schedule"),
  ...within("model", "carry clipping merge edit::Document::edited edit::Document::read_again"),
  ...within("model::project::Project", "changed convert_times moved_to state_time_unit"),
  // Files and scripts.
  ...within("ui", "api::Promise opening::open_text opening::open_workflow opening::read_files work::worker::api"),
  ...within("format::export", "cpufreq dot mermaid remarks rt_app table chrome_trace::write"),
  ...within("format", "platforms::listing written import::assumptions import::reading"),
  ...["chart::pictures", "algorithm::outcome::Outcome::report", "model::report", "model::validate"],
  // The other algorithms, and the studies.
  ...within("algorithm", "frontier classic baseline::ods baseline::efsrg baseline::lec frequency::levels"),
  ...within("study", "arrange check experiment explain faults lessons"),
];

/** Wrappers of Yew and of the store, into which the compiler inlines a component or its handler. */
const WRAPPER = /^yew::html::component::lifecycle::CompStateInner(.*) as .*::view$|^dagwatt::ui::store::Store::on::.*, (dagwatt::.*)::\{closure#0\}$/;

/**
 * @param {string} name As rustc's v0 mangling gives it, such as `<dagwatt[1a]::study::check::Optima>::of`.
 */
export function isDeferred(name) {
  const plain = name.replace(/\[[0-9a-f]+\]|[<>]/g, "");
  const [, component, handler] = WRAPPER.exec(plain) ?? [];
  const owner = component ?? handler ?? plain;
  return DEFERRED.some((path) => owner.startsWith(`dagwatt::${path}`));
}
