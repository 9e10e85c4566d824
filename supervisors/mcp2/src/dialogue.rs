//! A function's questions to the operator.

use crate::glossary::abort;
use crate::image::Image;
use crate::panel::{self, Action};
use crate::task::{Function, Stop, Want};

impl Function<'_> {
    /// The operator's next line, as soon as there is one. CLEAR ends any function.
    pub fn listen(&mut self, routine: Option<&str>, need: &str) -> Result<String, Stop> {
        let Some(((time, line), later)) = self.heard.split_first() else {
            return Err(Stop::Waiting(Want {
                routine: routine.map(str::to_owned),
                need: format!("{} {need}", self.call.name())
                    .trim_start()
                    .to_owned(),
            }));
        };
        self.heard = later;
        self.site.machine.now = self.site.now().max(*time);
        self.site.echo(line);
        match Action::parse(line) {
            Some(Action::Clear) => Err(Stop::Cleared),
            Some(Action::Mount { name, unit }) => {
                self.site.mount(&name, unit, routine != Some(line));
                Ok(line.clone())
            }
            _ => Ok(line.clone()),
        }
    }

    fn reply(
        &mut self,
        question: &str,
        wanted: &str,
        routine: Option<&str>,
    ) -> Result<Image, Stop> {
        self.say(question);
        let need = format!("asks {question}; --type TEXT answers with {wanted}");
        loop {
            let line = self.listen(routine, &need)?;
            if !matches!(Action::parse(&line), Some(Action::Mount { .. })) {
                return Ok(Image::of(&line));
            }
        }
    }

    pub fn ask(&mut self, question: &str, wanted: &str) -> Result<Image, Stop> {
        self.reply(question, wanted, None)
    }

    /// Asks until the reply is one of the choices.
    pub fn choose(
        &mut self,
        question: &str,
        choices: &[&'static str],
        routine: Option<&str>,
    ) -> Result<&'static str, Stop> {
        let wanted = choices.join(" or ");
        loop {
            let reply = self.reply(question, &wanted, routine)?.text();
            if let Some(choice) = choices
                .iter()
                .find(|choice| **choice == reply.trim_end_matches('←'))
            {
                return Ok(choice);
            }
        }
    }

    pub fn confirm(&mut self, question: &str, routine: Option<bool>) -> Result<bool, Stop> {
        let routine = routine.map(|yes| if yes { "YES" } else { "NO" });
        Ok(self.choose(question, &["YES", "NO"], routine)? == "YES")
    }

    /// Types a message, and stands until the operator presses CONTINUE.
    pub fn halt(&mut self, message: &str) -> Result<(), Stop> {
        let choices = [panel::CONTINUE, panel::START];
        self.choose(message, &choices, Some(panel::CONTINUE))
            .map(drop)
    }

    /// Stands at an order that will never be carried out.
    pub fn await_clear(&mut self, message: &str) -> Result<(), Stop> {
        match self.choose(message, &[panel::CLEAR], Some(panel::CLEAR)) {
            Err(Stop::Cleared) => Ok(()),
            outcome => outcome.map(drop),
        }
    }

    /// The detail records of a function, from the unit that column 8 of its call names.
    pub fn read_details(&mut self, name: Option<&str>) -> Result<Vec<Image>, Stop> {
        let mut details = Vec::new();
        if self
            .call
            .choice(8, "CS", "C (details on cards) or S (on the SPO)")?
            == 'C'
        {
            details = self.read_deck();
        } else {
            let need = "wants details; --type TEXT gives each, and --type '≥≥≥ EOF' ends them";
            loop {
                let detail = Image::of(&self.listen(None, need)?);
                if detail.is_end_of_file() {
                    break;
                }
                details.push(detail);
            }
        }
        details.retain(|detail| !detail.is_blank());
        let Some(name) = name else {
            return Ok(details);
        };
        match details.iter().find(|detail| !detail.is_named(name)) {
            Some(wrong) => {
                let problem = format!("a detail for {} starts ≥≥≥{name}", self.call.name());
                Err(Stop::refused(
                    abort!(FORMAT_ERROR),
                    wrong.error(1, 7, problem),
                ))
            }
            None => Ok(details),
        }
    }
}
