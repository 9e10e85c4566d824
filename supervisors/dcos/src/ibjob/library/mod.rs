//! The subroutine library: MAP source, assembled when a program needs it.
//!
//! A member is found by its `ENTRY` cards, one name to a card. A native routine is a member too:
//! its entry is `HEY` followed by `BCI 1,NAME`, which hands control to the routine of that
//! name in `ibsys::native`.

use simrun_fortran7090::linkage;
use simrun_language::pages::Pages;
use simrun_map::object::ObjectDeck;
use simrun_map::{Assembly, Options};

pub const MEMBERS: [Member; 5] = [
    Member {
        name: "XIT",
        source: include_str!("exit.map"),
    },
    Member {
        name: ".CELLS",
        source: include_str!("cells.map"),
    },
    Member {
        name: ".RECRD",
        source: include_str!("records.map"),
    },
    Member {
        name: ".MOTON",
        source: include_str!("motion.map"),
    },
    Member {
        name: ".DIGIT",
        source: include_str!("digits.map"),
    },
];

pub struct Member {
    name: &'static str,
    source: &'static str,
}

impl Member {
    fn has_entry(&self, name: &str) -> bool {
        let declares = |card: &str| card.split_whitespace().take(2).eq(["ENTRY", name]);
        self.source.lines().any(declares)
    }

    pub fn assemble(&self) -> Assembly {
        assemble(self.name, self.source)
    }
}

fn assemble(name: &str, source: &str) -> Assembly {
    let cards: Vec<_> = source.lines().map(str::to_owned).collect();
    let options = Options {
        deck_name: name.to_owned(),
        ..Options::default()
    };
    simrun_map::assemble(&cards, &options, &mut Pages::default())
}

/// The member that defines a name.
pub fn search(name: &str) -> Option<ObjectDeck> {
    match MEMBERS.iter().find(|member| member.has_entry(name)) {
        Some(member) => member.assemble().deck,
        None => assemble(name, &linkage::library_member(name)?).deck,
    }
}
