//! From the binary cards of a FORTRAN job to a program in storage, by way of BSS.

use simrun_ibm7030::Word;
use simrun_language::pages::printable_words;
use simrun_peripherals::Card;

use super::assign::Assignment;
use super::{Job, Phase};
use crate::cards::iod::{self, Form};
use crate::cards::reject::{Reason, Reject};
use crate::cards::{self, Keyword, complain};
use crate::glossary::{abort, complaint};
use crate::loader::bss::{self, Fault, Layout};
use crate::output::records::Spacing;
use crate::program::Program;
use crate::program::fortran::Fortran;
use crate::site::Site;

impl Job {
    pub(super) fn link_and_load(&mut self, site: &mut Site) -> Result<Phase, Reject> {
        let deck = self.read_to_branch_card(site)?;
        let layout = Layout::of(&deck).map_err(|fault| self.refusal(fault))?;
        self.check_size(site, &layout)?;
        let mut program = self.define_units(site, &deck, &layout)?;
        layout
            .limits()
            .for_each(|word| site.processor.storage.set_word(word, 0));
        let entry = layout.load(&mut program.loader, &mut site.processor.storage);
        let entry = entry.inspect_err(|_| program.units.release(site, &self.name, false))?;
        if self
            .kind
            .as_ref()
            .is_some_and(|kind| !kind.options.has("NOLIST"))
        {
            site.output.print(Spacing::Double, "BSS STORAGE MAP");
            layout
                .map()
                .iter()
                .for_each(|line| site.output.print(Spacing::Single, line));
        }
        self.sources.link(&layout);
        let record = &mut site.journal.job_mut(self.id).program;
        (record.code_words, record.word_bits) = (layout.code_words(), Word::BITS);
        record.started = Some(self.resume_at);
        Ok(Phase::Loading(program, entry))
    }

    fn refusal(&self, Fault { message, card }: Fault) -> Reject {
        let line = abort!(BSS_ERROR, printable_words(&message).join(" "));
        let diagnostic =
            card.map_or_else(|| self.complain(&message), |card| complain(&card, &message));
        Reject::new(vec![line], diagnostic)
    }

    fn read_to_branch_card(&mut self, site: &Site) -> Result<Vec<Card>, Reject> {
        let mut deck = Vec::new();
        self.resume_at = self.resume_at.max(site.now());
        while let Some(slot) = self.next_binary_card()? {
            if bss::is_branch_card(&slot.card) {
                return Ok(deck);
            }
            deck.push(slot.card);
        }
        Layout::of(&deck).map_err(|fault| self.refusal(fault))?;
        Err(self.refusal(complaint!(BINARY_DECK_ENDS).to_owned().into()))
    }

    fn check_size(&self, site: &Site, layout: &Layout) -> Result<(), Reject> {
        let (limits, mcp_start) = (layout.limits(), site.installation.mcp_start());
        if limits.end < mcp_start {
            return Ok(());
        }
        let message = complaint!(PROGRAM_NEEDS_WORDS, limits.len(), mcp_start - limits.start);
        Err(Reason::LimitTooHigh.because(self.complain(&message)))
    }

    fn define_units(
        &self,
        site: &mut Site,
        deck: &[Card],
        layout: &Layout,
    ) -> Result<Box<Program>, Reject> {
        let is_real =
            |card: &&Card| iod::is_numbered(card) || cards::keyword(card) == Some(Keyword::Reel);
        let iods = iod::read_all(deck.iter().filter(is_real), Form::Object)?;
        let fortran = Fortran::new(layout, deck, &iods).map_err(|fault| self.refusal(fault))?;
        let blamed = self.job_card.as_ref().unwrap_or(&deck[0]);
        let units = Assignment::new(site, iods, &layout.limits(), blamed, &self.name)?;
        let mut program = Box::new(Program::new(layout.limits(), units));
        program.fortran = fortran;
        Ok(program)
    }
}
