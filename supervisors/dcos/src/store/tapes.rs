//! The 7040's tape drives, and the shelf from which the operator serves them.

use simrun_peripherals::{Block, Reel, TapeDrive, TapeError, TapeRead, TapeSpeed, Time};
use simrun_supervisor::JobId;

use super::block;

/// A 729 VI.
const SPEED: TapeSpeed = TapeSpeed {
    inches_per_second: 112,
    rewind_inches_per_second: 500,
    frames_per_inch: 800,
};
const DRIVES_PER_CHANNEL: usize = 10;
const MOST_TRIES: u32 = 25;
const MOUNTING: Time = Time::from_secs(15);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Read as it is, by a blocking utility.
    Source,
    /// Read in the DCOS format, and written too unless it is protected.
    Blocked { protected: bool },
    /// Written from its beginning.
    Output,
}

/// A request to the operator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mount {
    /// `None` for a work tape.
    pub reel: Option<String>,
    pub purpose: Purpose,
    /// The 7090 unit, by whose name a reel may also be given.
    pub unit: String,
    /// It needs its ring, for its purpose or for another of the job's cards.
    pub is_written: bool,
}

impl Mount {
    pub fn new(reel: Option<&String>, purpose: Purpose, unit: &str) -> Self {
        Self {
            reel: reel.cloned(),
            purpose,
            unit: unit.to_owned(),
            is_written: purpose == Purpose::Output,
        }
    }

    /// Whether the operator is to take the ring out.
    pub fn is_protected(&self) -> bool {
        let is_only_read = matches!(
            self.purpose,
            Purpose::Source | Purpose::Blocked { protected: true }
        );
        is_only_read && !self.is_written
    }
}

#[derive(Clone, Debug)]
pub struct Drive {
    /// The 7040's name for it, such as `B1`.
    pub name: String,
    pub request: Option<(JobId, Mount)>,
    pub ready_at: Time,
    transport: TapeDrive,
    /// Permanent read errors, and writes that had to be repeated, on the present reel.
    pub read_errors: u32,
    pub write_errors: u32,
    /// The reel as it came from the shelf, until it is written on.
    unwritten: Option<Reel>,
}

impl Drive {
    pub fn is_mounted(&self) -> bool {
        self.transport.reel().is_some()
    }

    pub fn has_ring(&self) -> bool {
        self.transport.reel().is_some_and(|reel| reel.ring)
    }

    pub fn at_end_of_reel(&self) -> bool {
        self.transport.at_end_of_reel()
    }

    pub fn free_at(&self) -> Time {
        self.transport.free_at()
    }

    /// How many records the tape has before its first mark.
    pub(super) fn first_file_length(&self) -> usize {
        let blocks = self.transport.reel().map(|reel| reel.tape.blocks());
        let blocks = blocks.unwrap_or_default().iter();
        blocks.take_while(|block| **block != Block::Mark).count()
    }

    /// Reads the block at a place, counted from 0; `None` if the tape is blank there. A record
    /// with a parity error is tried again, and given as last read.
    pub fn read(&mut self, now: Time, place: usize) -> Result<Option<Block>, TapeError> {
        let mut tries = 0;
        loop {
            self.space_to(now, place)?;
            let (read, _) = self.transport.read(now)?;
            tries += 1;
            if self.transport.last_fault().is_none() || tries == MOST_TRIES {
                self.read_errors += u32::from(self.transport.last_fault().is_some());
                return Ok(match read {
                    TapeRead::Record(record) => Some(Block::Record(record)),
                    TapeRead::Mark => Some(Block::Mark),
                    TapeRead::Blank | TapeRead::LoadPoint => None,
                });
            }
        }
    }

    /// A record that does not check is written again.
    pub fn write(&mut self, now: Time, place: usize, block: &Block) -> Result<(), TapeError> {
        for _ in 0..MOST_TRIES {
            self.space_to(now, place)?;
            self.transport.write(now, block.clone())?;
            self.unwritten = None;
            if self.transport.last_fault().is_none() {
                return Ok(());
            }
            self.write_errors += 1;
        }
        Err(TapeError::NotReady)
    }

    fn space_to(&mut self, now: Time, place: usize) -> Result<(), TapeError> {
        if place == 0 {
            self.transport.rewind(now)?;
        }
        for _ in place..self.transport.position() {
            self.transport.read_backward(now)?;
        }
        for _ in self.transport.position()..place {
            self.transport.read(now)?;
        }
        Ok(())
    }

    /// The reel as its owner should get it back; a work tape has no owner.
    fn owned_reel(&self) -> Option<Reel> {
        self.request.as_ref()?.1.reel.as_ref()?;
        let reel = self.unwritten.as_ref().or(self.transport.reel());
        reel.cloned()
    }
}

#[derive(Clone, Debug)]
pub struct Tapes {
    pub drives: Vec<Drive>,
    shelf: Vec<Reel>,
}

impl Tapes {
    /// The drives are dealt out to channels B and C, and beyond twenty to D and E.
    pub fn new(count: usize, shelf: Vec<Reel>) -> Self {
        let drive = |index: usize| {
            let pair = index / (2 * DRIVES_PER_CHANNEL);
            let channel = char::from(b'B' + (2 * pair + index % 2) as u8);
            Drive {
                name: format!("{channel}{}", (index / 2 + 1) % DRIVES_PER_CHANNEL),
                request: None,
                ready_at: Time::ZERO,
                transport: TapeDrive::new(SPEED),
                read_errors: 0,
                write_errors: 0,
                unwritten: None,
            }
        };
        Self {
            drives: (0..count).map(drive).collect(),
            shelf,
        }
    }

    /// A drive of the same kind that belongs to no channel's pool.
    pub fn spare_drive() -> TapeDrive {
        TapeDrive::new(SPEED)
    }

    pub fn free_count(&self) -> usize {
        let free = self.drives.iter().filter(|drive| drive.request.is_none());
        free.count()
    }

    /// Takes a free drive: on channel B for 7090 channels A and C, on C for B and D, or else any.
    pub fn assign(&mut self, job: JobId, mount: Mount) -> Option<usize> {
        let channel = if mount.unit.starts_with(['B', 'D']) {
            'C'
        } else {
            'B'
        };
        let free = self.drives.iter_mut().enumerate();
        let free = free.filter(|(_, drive)| drive.request.is_none());
        let (index, drive) = free.min_by_key(|(_, drive)| !drive.name.starts_with(channel))?;
        drive.request = Some((job, mount));
        Some(index)
    }

    pub fn shelve(&mut self, reel: Reel) {
        self.shelf.push(reel);
    }

    /// Every reel that has an owner, wherever it is.
    pub fn reels(&self) -> Vec<Reel> {
        let mounted = self.drives.iter().filter_map(Drive::owned_reel);
        self.shelf.iter().cloned().chain(mounted).collect()
    }

    fn on_shelf(&self, mount: &Mount) -> Option<usize> {
        let named = |name: &String| self.shelf.iter().position(|reel| reel.name == *name);
        named(mount.reel.as_ref()?).or_else(|| named(&mount.unit))
    }

    /// Why the operator cannot meet a request, and what would help.
    pub fn obstacle(&self, mount: &Mount) -> Option<String> {
        let name = mount.reel.as_ref()?;
        let mut mounted = self.drives.iter().filter_map(Drive::owned_reel);
        let reel = self.on_shelf(mount).map(|index| &self.shelf[index]);
        let remedy = match (reel, mount.purpose) {
            (Some(reel), _) if mount.is_written && !reel.ring => {
                format!("it has no write ring; --write-tape {name}=FILE gives it one")
            }
            (Some(_), _) => return None,
            (None, _) if mounted.any(|reel| reel.name == *name) => "it is in use".to_owned(),
            (None, Purpose::Output) => return None,
            (None, Purpose::Blocked { protected: false }) => format!(
                "--tape {name}=FILE supplies it, or --write-tape {name}=FILE if the job writes it"
            ),
            (None, _) => format!("--tape {name}=FILE supplies it"),
        };
        Some(remedy)
    }

    /// The operator meets a drive's request, and says what that took.
    pub fn mount(&mut self, index: usize, now: Time) -> Option<String> {
        let (_, mount) = self.drives[index].request.clone()?;
        let name = mount.reel.as_deref().unwrap_or("BLANK");
        let original = match self.on_shelf(&mount) {
            Some(place) => self.shelf.remove(place),
            None => Reel::scratch(name),
        };
        let mut reel = original.clone();
        let mut deed = "MOUNTED";
        reel.ring &= !mount.is_protected();
        if matches!(mount.purpose, Purpose::Blocked { .. }) && !block::is_blocked(&reel.tape) {
            reel.tape = block::block_whole(&reel.tape);
            deed = "COPIED BY THE TAPE BLOCKER AND MOUNTED";
        }
        let drive = &mut self.drives[index];
        drive.transport.mount(reel);
        drive.unwritten = Some(original);
        (drive.read_errors, drive.write_errors) = (0, 0);
        drive.ready_at = now.max(drive.free_at()) + MOUNTING;
        Some(format!("{name} {deed} ON {}", drive.name))
    }

    /// Rewinds, unloads and frees a drive.
    pub fn release(&mut self, index: usize, now: Time) {
        let drive = &mut self.drives[index];
        self.shelf.extend(drive.owned_reel());
        _ = drive.transport.rewind(now);
        drive.transport.unload();
        (drive.request, drive.unwritten) = (None, None);
    }
}
