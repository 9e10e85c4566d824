//! Reading an object deck, which may have been dropped, shuffled or damaged.

use std::slice::Iter;

use simrun_ge635::character::{self, CARD_CODE};
use simrun_ge635::word::HALF_MASK;
use simrun_language::SourceError;
use simrun_peripherals::Card;

use super::*;
use crate::glossary::complaint;

type Outcome<T = ()> = Result<T, &'static str>;

#[derive(Default)]
struct Reader {
    deck: ObjectDeck,
    /// `None` until the first preface card.
    format: Option<SpecialFormat>,
    promised_names: usize,
}

/// Reads a `$ OBJECT` card and the binary cards that lie between it and `$ DKEND`. In an error,
/// card 0 is the `$ OBJECT` card.
pub fn read(object: &Card, binary: &[Card]) -> Result<ObjectDeck, SourceError> {
    let text: Vec<char> = CARD_CODE.text(object).chars().collect();
    let columns =
        |first: usize, last: usize| String::from_iter(&text[first - 1..last]).trim().to_owned();
    let mut reader = Reader::default();
    reader.deck.remark = columns(16, 57);
    reader.deck.date = columns(67, 72);
    reader.deck.identification = columns(73, 80);
    let error = |card, message: &str| SourceError {
        card,
        column: 1,
        message: message.to_owned(),
    };
    for (number, card) in (1..).zip(binary) {
        reader
            .card(card)
            .map_err(|message| error(number, message))?;
    }
    match reader.check_preface() {
        Err(message) if reader.deck.text.is_empty() || reader.format.is_some() => {
            Err(error(0, message))
        }
        _ => Ok(reader.deck),
    }
}

impl Reader {
    fn card(&mut self, card: &Card) -> Outcome {
        if !character::is_binary(card) {
            return Err(complaint!(NOT_BINARY_CARD));
        }
        let words = &character::binary_words(card)[..CARD_WORDS];
        if words[CHECKSUM] != checksum(words) {
            return Err(complaint!(BINARY_CARD_WRONG));
        }
        let control = Control::from_word(words[0]);
        match control.kind {
            PREFACE_CARD => self.preface(control, words),
            TRANSFER_CARD => {
                let area = if control.index == 0 {
                    Area::Absolute
                } else {
                    Area::Program
                };
                self.deck.start = Some((area, control.address));
                Ok(())
            }
            ABSOLUTE_CARD => {
                for (address, &word) in (control.address..).zip(
                    words[FIRST_ABSOLUTE_WORD..]
                        .get(..control.count)
                        .ok_or(complaint!(CARD_TOO_SHORT))?,
                ) {
                    self.add(
                        Area::Absolute,
                        address,
                        Relocatable {
                            word,
                            ..Relocatable::default()
                        },
                    )?;
                }
                Ok(())
            }
            _ => self.relocatable(words),
        }
    }

    fn preface(&mut self, control: Control, words: &[Word]) -> Outcome {
        let index_bits = control.index as u32;
        if index_bits >= HALF_BITS - 1 {
            return Err(complaint!(PREFACE_CARD_GIVES));
        }
        let summary = words[FIRST_PREFACE_ENTRY - 1];
        self.format = Some(SpecialFormat { index_bits });
        self.promised_names = summary.field(21, 15) as usize / 2;
        self.deck.length = control.address;
        self.deck.blank_common = summary.upper();
        self.deck.needs_multiple_of_eight = summary.bit(18);
        let entries = words[FIRST_PREFACE_ENTRY..].chunks_exact(2);
        entries
            .take(self.promised_names.saturating_sub(self.names()))
            .try_for_each(|entry| self.entry(entry[0], entry[1]))
    }

    fn entry(&mut self, name: Word, description: Word) -> Outcome {
        use DefinitionKind::*;
        let name = character::text(&[name]).trim_end().to_owned();
        let (value, code) = (description.upper(), description.field(33, 3));
        match [Primary, Secondary, Absolute]
            .into_iter()
            .find(|&kind| kind as u64 == code)
        {
            Some(kind) => self.deck.definitions.push(Definition { name, kind, value }),
            None if code == SYMREF || code == LABELLED_COMMON => {
                let size = (code == LABELLED_COMMON).then_some(value);
                self.deck.externals.push(External { name, size });
            }
            None => return Err(complaint!(PREFACE_CARD_HOLDS)),
        }
        Ok(())
    }

    fn names(&self) -> usize {
        self.deck.definitions.len() + self.deck.externals.len()
    }

    fn check_preface(&self) -> Outcome<SpecialFormat> {
        let is_whole = self.names() == self.promised_names;
        self.format
            .filter(|_| is_whole)
            .ok_or(complaint!(PREFACE_CARD_DECK))
    }

    /// Another control word and its run may follow the first.
    fn relocatable(&mut self, card: &[Word]) -> Outcome {
        let format = self.check_preface()?;
        let mut words = card[FIRST_RELOCATABLE_WORD..].iter();
        let mut next_control = Some(&card[0]);
        let mut nth = 0;
        while let Some(&word) = next_control.filter(|word| !word.is_zero()) {
            let control = Control::from_word(word);
            let area = match (control.kind.checked_sub(RELOCATABLE_CARD), control.index) {
                (Some(0), 0) => Area::Program,
                (Some(high @ 0..=1), low) => {
                    Area::Common((high * INDEXES_IN_A_TYPE + low - 1) as usize)
                }
                _ => return Err(complaint!(BINARY_CARD_NO)),
            };
            for address in (control.address..).take(control.count) {
                let codes = [0, 1].map(|half| {
                    let (index, first) = relocation_field(nth, half);
                    card[index].field(first, 2)
                });
                let content = self.decode(&mut words, codes, format)?;
                self.add(area, address, content)?;
                nth += 1;
            }
            next_control = words.next();
        }
        Ok(())
    }

    fn decode(
        &self,
        words: &mut Iter<Word>,
        codes: [u64; 2],
        format: SpecialFormat,
    ) -> Outcome<Relocatable> {
        let word = *words.next().ok_or(complaint!(CARD_TOO_SHORT))?;
        let mut halves = [word.upper(), word.lower()];
        let mut relocation = [Relocation::None; 2];
        let mut addends = None;
        for (half, code) in codes.into_iter().enumerate() {
            let plain = [
                Relocation::None,
                Relocation::Program,
                Relocation::BlankCommon,
            ];
            if let Some(&plain) = plain.iter().find(|plain| plain.code() == code) {
                relocation[half] = plain;
                continue;
            }
            let bits = halves[half];
            let number = ((bits & !SpecialFormat::SIGN) >> format.addend_bits()) as usize;
            if !(1..=self.deck.externals.len()).contains(&number) {
                return Err(complaint!(CARD_REFERS_SYMBOL));
            }
            let mut addend = bits & format.escape();
            if addend == format.escape() {
                let long = addends
                    .or_else(|| words.next())
                    .ok_or(complaint!(CARD_TOO_SHORT))?;
                addends = Some(long);
                addend = [long.upper(), long.lower()][half];
            }
            halves[half] = if bits & SpecialFormat::SIGN == 0 {
                addend
            } else {
                addend.wrapping_neg()
            };
            relocation[half] = Relocation::External(number - 1);
        }
        Ok(Relocatable {
            word: Word::from_halves(halves[0], halves[1]),
            relocation,
        })
    }

    fn add(&mut self, area: Area, address: u32, content: Relocatable) -> Outcome {
        let size = match area {
            Area::Absolute => Some(HALF_MASK + 1),
            Area::Program => Some(self.deck.length),
            Area::Common(index) => self
                .deck
                .externals
                .get(index)
                .and_then(|external| external.size),
        };
        if size.is_none_or(|size| address >= size) {
            return Err(complaint!(CARD_LOADS_WORDS));
        }
        self.deck.text.push(Text {
            area,
            address,
            content,
        });
        Ok(())
    }
}
