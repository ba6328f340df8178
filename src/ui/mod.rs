//! The page and its workers: the only part that knows about the browser.

mod api;
mod app;
mod browser;
mod clipboard;
mod dialogs;
mod earlier_work;
mod exports;
mod file_input;
mod header;
mod hooks;
mod import;
mod keeping;
mod metrics;
mod notices;
mod opening;
mod panes;
mod places;
mod same;
mod saving;
mod sidebar;
mod sorting;
mod storage;
mod store;
mod tab_storage;
mod tabs;
mod widgets;
mod work;
mod workspace;

pub use work::importer::start_importer;
pub use work::worker::start_worker;

/// Renders the page into the document's `#app`.
pub fn start_page() {
    work::pool::start();
    api::install();
    if let Some(root) = gloo::utils::document().get_element_by_id("app") {
        root.set_inner_html("");
        yew::Renderer::<app::App>::with_root(root).render();
    }
}
