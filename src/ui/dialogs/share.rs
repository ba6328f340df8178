//! The link, a snippet that embeds it, or the file where no link will do.

use crate::chart::svg::escape;
use crate::format::link;
use crate::format::view::View;
use crate::model::project::Project;
use crate::model::text::grouped;
use crate::ui::browser;
use crate::ui::hooks::copier::{Copier, use_copier};
use crate::ui::saving::{save_project, single_file_link};
use crate::ui::widgets::{button, main_button};
use yew::prelude::*;

const LOOPBACK_HOSTS: [&str; 3] = ["localhost", "127.0.0.1", "[::1]"];
const EMBED_HEIGHT: usize = 560;

pub const COPY_REFUSED: &str =
    "The browser would not copy it. Select the text and copy it, or save the file.";

fn as_attribute(text: &str) -> String {
    let mut escaped = String::new();
    escape(text, &mut escaped);
    escaped
}

fn snippet(project: &Project, fragment: &str) -> String {
    let source = format!(
        "{}{}#{fragment}",
        browser::page_address(),
        browser::EMBED_QUERY
    );
    format!(
        r#"<iframe src="{}" title="{}" width="100%" height="{EMBED_HEIGHT}" style="border: 0"></iframe>"#,
        as_attribute(&source),
        as_attribute(&format!("dagwatt: {}", project.name)),
    )
}

fn copy_button(label: &str, copy: &Copier, text: &str, done: &'static str) -> Html {
    let text = text.to_owned();
    button(label, copy.reform(move |_| (text.clone(), done)))
}

fn save_button(project: &Project) -> Html {
    let project = project.clone();
    main_button(
        "Save the project file",
        Callback::from(move |_| save_project(&project)),
    )
}

/// A `file:` address means nothing on another computer, and tells of this one's folders.
fn from_disk(project: &Project, fragment: &str, copy: &Copier) -> Html {
    html! {
        <>
            <p>{ "This copy of dagwatt runs from a disk, so it has no link that others can open. Send the project file, \
                or a code that opens when it is pasted into any dagwatt page." }</p>
            <div class="row">{ save_button(project) }{ copy_button("Copy the code", copy, &format!("#{fragment}"), "Code copied.") }</div>
        </>
    }
}

fn from_host(project: &Project, address: &str, fragment: &str, copy: &Copier) -> Html {
    let snippet = snippet(project, fragment);
    let host = gloo::utils::window()
        .location()
        .hostname()
        .unwrap_or_default();
    html! {
        <>
            if address.len() <= link::SAFE_LENGTH {
                <textarea readonly=true rows="3" aria-label="Link" value={address.to_owned()} />
            } else {
                <p>{ format!("This link has {} characters, which is too long for most mail and chat programs. Send the file instead.", grouped(address.len())) }</p>
                <div class="row">{ save_button(project) }{ copy_button("Copy the link anyway", copy, address, "Link copied.") }</div>
            }
            if LOOPBACK_HOSTS.contains(&host.as_str()) {
                <p class="hint">{ "This address is on your own computer. Others can paste the link into any dagwatt page to open it." }</p>
            }
            <h3>{ "In slides or a course page" }</h3>
            <p class="hint">{ "A compact form of this view, with the target's slider." }</p>
            <textarea readonly=true rows="3" aria-label="Snippet to embed" value={snippet.clone()} />
            <div class="row">{ copy_button("Copy the snippet", copy, &snippet, "Snippet copied.") }</div>
            <h3>{ "With no network" }</h3>
            <p>{ single_file_link("Download dagwatt as one file") }{ ". It runs from a disk, and opens project files and pasted links." }</p>
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct LinkOfferProps {
    pub project: Project,
    pub view: View,
}

#[component]
pub fn LinkOffer(LinkOfferProps { project, view }: &LinkOfferProps) -> Html {
    let fragment = use_memo((), |()| link::encode(project, view));
    let address = format!("{}#{fragment}", browser::page_address());
    let (status, copy) = use_copier(COPY_REFUSED);
    let (at_once, link) = (copy.clone(), address.clone());
    use_effect_with((), move |()| {
        if browser::is_hosted() && link.len() <= link::SAFE_LENGTH {
            at_once.emit((
                link,
                "Link copied. It holds everything on screen, and no server is involved.",
            ));
        }
    });
    html! {
        <div class="stack">
            <p role="status">{ status }</p>
            { if browser::is_hosted() { from_host(project, &address, &fragment, &copy) } else { from_disk(project, &fragment, &copy) } }
        </div>
    }
}
