//! The three versions of a project that a merge has, and which items in them are the same.

use std::collections::HashMap;

/// How the tasks of a new reading relate to those of the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overlap {
    /// They are the same rows, though another field may now be their id.
    SameRows,
    /// Only those with the same id are the same task.
    SameIds,
    /// They are another workflow, whatever their ids.
    Unrelated,
}

/// The same thing as first read, as the user has left it, and as read again.
#[derive(Clone, Copy)]
pub struct Versions<T> {
    pub first: T,
    pub edited: T,
    pub again: T,
}

/// Where one task or processor is in each version.
pub type Places = Versions<Option<usize>>;

impl<T> Versions<T> {
    pub fn as_ref(&self) -> Versions<&T> {
        Versions {
            first: &self.first,
            edited: &self.edited,
            again: &self.again,
        }
    }

    pub fn map<U>(self, change: impl Fn(T) -> U) -> Versions<U> {
        Versions {
            first: change(self.first),
            edited: change(self.edited),
            again: change(self.again),
        }
    }
}

impl<T: PartialEq> Versions<T> {
    pub fn merged(self) -> T {
        if self.edited == self.first {
            self.again
        } else {
            self.edited
        }
    }
}

/// For each of `later`, its place in `first`.
fn origins_by_id(first: &[&str], later: &[&str]) -> Vec<Option<usize>> {
    let places: HashMap<&str, usize> = first.iter().copied().zip(0..).collect();
    later.iter().map(|id| places.get(id).copied()).collect()
}

/// The same where order never changes, so that an unknown id that stands where a lost one stood is
/// that item renamed.
fn origins(first: &[&str], later: &[&str]) -> Vec<Option<usize>> {
    let mut origins = origins_by_id(first, later);
    let mut is_lost = vec![true; first.len()];
    origins
        .iter()
        .flatten()
        .for_each(|&place| is_lost[place] = false);
    let mut next = 0;
    for origin in &mut origins {
        if origin.is_none() && is_lost.get(next) == Some(&true) {
            is_lost[next] = false;
            *origin = Some(next);
        }
        next = origin.map_or(next, |place| place + 1);
    }
    origins
}

/// Those read again that the user has not deleted, and then those that the user added.
pub fn line_up(ids: Versions<Vec<&str>>, overlap: Overlap) -> Vec<Places> {
    let origins_of_edited = origins(&ids.first, &ids.edited);
    let mut edited_places = vec![None; ids.first.len()];
    for (place, origin) in origins_of_edited.iter().enumerate() {
        origin
            .iter()
            .for_each(|&first| edited_places[first] = Some(place));
    }
    let read = match overlap {
        Overlap::SameRows if ids.first.len() == ids.again.len() => origins(&ids.first, &ids.again),
        _ => origins_by_id(&ids.first, &ids.again),
    };
    let read = read.into_iter().enumerate().map(|(again, first)| Places {
        first,
        edited: first.and_then(|first| edited_places[first]),
        again: Some(again),
    });
    let added = (0..ids.edited.len()).filter(|&place| origins_of_edited[place].is_none());
    read.filter(|places| places.first.is_none() || places.edited.is_some())
        .chain(added.map(|place| Places {
            first: None,
            edited: Some(place),
            again: None,
        }))
        .collect()
}

/// An item that is not in all three has only one version to take, which then stands for the others.
pub fn versions_of<T>(lists: Versions<&[T]>, places: Places) -> Versions<&T> {
    let edited = places.edited.map(|place| &lists.edited[place]);
    let again = places.again.map(|place| &lists.again[place]);
    let only = edited
        .or(again)
        .expect("every item is in the edited or the new version");
    Versions {
        first: places.first.map_or(only, |place| &lists.first[place]),
        edited: only,
        again: again.unwrap_or(only),
    }
}
