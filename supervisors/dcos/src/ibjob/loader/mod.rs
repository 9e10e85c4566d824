//! IBLDR: links the decks of a job, with what they need of the library, into one program.

mod directives;
mod layout;
mod listing;
mod names;

use simrun_ibm7090::{Word, instruction};
use simrun_language::assembler::Place;
use simrun_language::source_map::SourceMap;
use simrun_map::object::{Base, FileCard, Location, ObjectDeck, TextWord};

use super::files::FileOptions;
use super::options::JobOptions;
use super::report::Report;
use super::{FileRequest, Program, system_names};
use directives::Directives;
use layout::{FIRST_FREE, Layout};
use names::Names;

/// The call on the object program, and the exit to which that returns.
const CALL_WORDS: usize = 4;

/// All that the monitor has gathered for the loader.
#[derive(Default)]
pub struct LoadFile {
    pub decks: Vec<Deck>,
    /// `$FILE` cards outside any deck, which override those inside.
    pub files: Vec<(FileCard, Place)>,
    pub directives: Directives,
}

pub struct Deck {
    pub object: ObjectDeck,
    /// The card that brought it in.
    pub place: Place,
    /// The source cards behind its virtual names, entries and files, as far as they are known.
    pub virtual_places: Vec<Place>,
    pub entry_places: Vec<Place>,
    pub file_places: Vec<Place>,
    pub map: SourceMap,
    pub from_library: bool,
    /// This job assembled it from `$IBMAP` cards.
    pub is_map_source: bool,
    /// Entries and control sections that `$USE` or `$OMIT` have taken away.
    pub omitted: Vec<String>,
}

impl Deck {
    pub fn new(object: ObjectDeck, place: Place) -> Self {
        Self {
            object,
            place,
            virtual_places: Vec::new(),
            entry_places: Vec::new(),
            file_places: Vec::new(),
            map: SourceMap::default(),
            from_library: false,
            is_map_source: false,
            omitted: Vec::new(),
        }
    }

    fn place_among(&self, places: &[Place], index: usize) -> Place {
        places.get(index).copied().unwrap_or(self.place)
    }
}

struct File {
    card: FileCard,
    options: FileOptions,
    place: Place,
}

/// `None` if there were errors.
pub fn load(mut load_file: LoadFile, options: &JobOptions, report: &mut Report) -> Option<Program> {
    let directives = std::mem::take(&mut load_file.directives);
    directives.apply(&mut load_file.decks, report);
    let files = gather_files(&load_file, report);
    let mut decks = load_file.decks;
    let names = Names::gather(&mut decks, &files, report);
    let layout = Layout::plan(
        &decks,
        &names,
        files.len(),
        directives.common_length,
        report,
    )?;
    let linked = Linked {
        decks: &decks,
        files: &files,
        names: &names,
        layout: &layout,
    };
    linked.check_duplicates(report);
    let entry = directives.entry_point(&linked, report);
    listing::print(&linked, options, report);
    (!report.failed).then(|| linked.program(entry))
}

/// The first card to name a file describes it.
fn gather_files(load_file: &LoadFile, report: &mut Report) -> Vec<File> {
    let in_decks = load_file.decks.iter().flat_map(|deck| {
        let cards = deck.object.files.iter().enumerate();
        cards.map(|(index, card)| (card.clone(), deck.place_among(&deck.file_places, index)))
    });
    let mut files: Vec<File> = Vec::new();
    for (card, place) in load_file.files.iter().cloned().chain(in_decks) {
        if files.iter().all(|file| file.card.name != card.name) {
            let options = FileOptions::parse(&card.options).unwrap_or_else(|message| {
                report.error(place.problem(format!("file {}: {message}", card.name)));
                FileOptions {
                    unit: None,
                    binary: false,
                }
            });
            files.push(File {
                card,
                options,
                place,
            });
        }
    }
    files
}

/// Decks whose every name and word has its address.
struct Linked<'a> {
    decks: &'a [Deck],
    files: &'a [File],
    names: &'a Names,
    layout: &'a Layout,
}

fn instruction(mnemonic: &str, address: u16, tag: u8) -> Word {
    let operation = instruction::lookup(mnemonic).map_or(Word::ZERO, |found| found.word);
    operation.with_address(address).with_tag(tag)
}

impl Linked<'_> {
    fn program(&self, entry: u16) -> Program {
        let mut words = Vec::new();
        let mut store = |address: u16, word: Word| {
            let index = usize::from(address.saturating_sub(FIRST_FREE));
            words.resize(words.len().max(index + 1), Word::ZERO);
            words[index] = word;
        };
        for (index, file) in self.files.iter().enumerate() {
            store(
                self.layout.file_block(index) + 1,
                Word::new(file.options.binary.into()),
            );
        }
        for (address, word) in (self.layout.call..).zip(self.call_on(entry)) {
            store(address, word);
        }
        for (index, deck) in self.decks.iter().enumerate() {
            let virtuals = deck
                .object
                .virtuals
                .iter()
                .map(|name| self.address_of_virtual(name));
            let virtuals: Vec<_> = virtuals.map(Option::unwrap_or_default).collect();
            for text in deck
                .object
                .text
                .iter()
                .filter(|text| self.layout.is_loaded(index, text.location))
            {
                store(
                    self.layout.address(index, text.location),
                    self.relocated(index, text, &virtuals),
                );
            }
        }
        Program {
            origin: FIRST_FREE,
            words,
            own_words: (self.decks.iter())
                .filter(|deck| !deck.from_library)
                .map(|deck| deck.object.text.len())
                .sum(),
            entry: self.layout.call,
            seven_index_registers: self
                .decks
                .iter()
                .any(|deck| deck.object.seven_index_registers),
            files: self.file_requests(),
            maps: (0..self.decks.len())
                .map(|deck| self.source_map(deck))
                .collect(),
        }
    }

    fn source_map(&self, deck: usize) -> SourceMap {
        self.decks[deck].map.relocated(|packed| {
            let location = Location::unpack(packed)?;
            Some(self.layout.address(deck, location).into())
        })
    }

    /// The main program is called like any other, so it may end by returning.
    fn call_on(&self, entry: u16) -> [Word; CALL_WORDS] {
        let exit = self.layout.call + CALL_WORDS as u16 - 1;
        [
            instruction("TSX", entry, 4),
            instruction("TXI", exit, 0),
            Word::ZERO,
            instruction("TRA", system_names::SYSRET, 0),
        ]
    }

    fn relocated(&self, deck: usize, text: &TextWord, virtuals: &[u16]) -> Word {
        text.relocations.iter().fold(text.word, |word, relocation| {
            let value = match relocation.base {
                Base::Deck { anchor } => self.layout.displacement(deck, anchor),
                Base::Common => self.layout.common.into(),
                Base::Virtual(index) => virtuals[usize::from(index)].into(),
            };
            relocation.apply(word, value)
        })
    }

    fn file_requests(&self) -> Vec<FileRequest> {
        let request = |(index, file): (usize, &File)| {
            Some(FileRequest {
                name: file.card.name.clone(),
                unit: file.options.unit.clone()?,
                block: self.layout.file_block(index),
                card: file.place.card,
            })
        };
        self.files.iter().enumerate().filter_map(request).collect()
    }
}
