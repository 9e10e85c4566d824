//! Where an assembler finds its source: cards, paper tape, magnetic tape or disk.

use simrun_asop::{Input, WorkStorage, is_end_card};

use super::symbolic::is_header;
use crate::glossary::abort;
use crate::image::Image;
use crate::library::disk::disk_address;
use crate::reels::{SOURCE, TAPE_UNITS};
use crate::task::{Function, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Cards,
    PaperTape,
    Tape(usize),
    Disk(u64),
}

pub fn is_end(card: &Image) -> bool {
    is_end_card(&card.text())
}

impl Medium {
    /// Where the ASOP call says that the HEAD record is.
    pub fn of_call(call: &Image) -> Result<Self, Stop> {
        let unit = call.field(9, 1);
        match call.field(8, 1).as_str() {
            "C" | "T" if !matches!(unit.as_str(), "" | "1") => {
                Err(call.invalid(9, 1, "source is read on reader 1"))
            }
            "C" => Ok(Self::Cards),
            "T" => Ok(Self::PaperTape),
            "B" | "M" => match unit.parse().ok().filter(|unit| TAPE_UNITS.contains(unit)) {
                Some(unit) => Ok(Self::Tape(unit)),
                None => Err(call.invalid(9, 1, "the tape units are 1 to 6")),
            },
            "D" | "E" | "F" => call.number(9, 7, "the disk address").map(Self::Disk),
            _ => {
                let problem = "column 8 must say where the source is; for cards, write ≥≥≥ASOPC1";
                Err(Stop::refused(
                    abort!(TYPE_HEADER_NOT_SPEC),
                    call.error(8, 1, problem),
                ))
            }
        }
    }

    /// Where the HEAD record says that the rest is. On disk, that is its first work area.
    pub fn for_rest(self, input: Input, work: Option<WorkStorage>) -> Self {
        match (input.device, self, work) {
            ('C', ..) => Self::Cards,
            ('T', ..) => Self::PaperTape,
            ('B' | 'M', ..) => Self::Tape(input.unit.into()),
            (_, Self::Disk(_), _) => self,
            (_, _, Some(WorkStorage::Disk([(first, _), _]))) => Self::Disk(first),
            _ => Self::Disk(0),
        }
    }
}

impl Function<'_> {
    /// The next records, through the first that `is_last`.
    pub fn read_source(
        &mut self,
        medium: Medium,
        is_last: fn(&Image) -> bool,
    ) -> Result<Vec<Image>, Stop> {
        let (place, images) = match medium {
            Medium::Cards => return Ok(self.read_cards_through(is_last)),
            Medium::PaperTape => return self.read_paper_tape(is_last),
            Medium::Disk(address) => (disk_address(address), self.read_disk_images(address)?),
            Medium::Tape(unit) => {
                let images = self.read_images(unit, SOURCE)?;
                (
                    self.site.mounted(unit).unwrap_or_default().to_owned(),
                    images,
                )
            }
        };
        // A source is not rewound between assemblies until it has all been used.
        let (last_place, used) = &self.site.rack.source_position;
        let start = if *last_place == place && *used < images.len() {
            *used
        } else {
            0
        };
        let length = images[start..]
            .split_inclusive(is_last)
            .next()
            .map_or(0, <[Image]>::len);
        self.site.rack.source_position = (place, start + length);
        let cards = images.into_iter().skip(start).take(length);
        Ok(cards.skip_while(is_header).collect())
    }
}
