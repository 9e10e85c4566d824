//! The `$UTILITY` card.

use super::{CardText, Fault, Field};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// The first character of each line controls the carriage.
    Program,
    Single,
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UtilityKind {
    TapeToPrinter(Spacing),
    TapeToPunch,
    CardToTape,
}

#[derive(Clone, Debug)]
pub struct Utility {
    pub card: CardText,
    pub kind: UtilityKind,
    pub reel: String,
    pub form: Option<String>,
    pub files: usize,
}

impl Utility {
    /// The card's first parameter, if it names a utility that there is not.
    pub fn unknown_name(card: &CardText) -> Option<String> {
        let [name, _, _, _, _] = card.operands().ok()?;
        let is_known = matches!(name.text.as_str(), "" | "TPPR" | "TPPU" | "CDTP");
        (!is_known).then_some(name.text)
    }

    pub fn parse(card: &CardText) -> Result<Self, Fault> {
        let [name, reel, first, second, third] = card.operands()?;
        let (kind, form, files, spare) = match name.text.as_str() {
            "TPPR" => {
                let kind = UtilityKind::TapeToPrinter(spacing(&first)?);
                (kind, form(&second)?, third.file_count()?, vec![])
            }
            "TPPU" => {
                let kind = UtilityKind::TapeToPunch;
                (kind, form(&first)?, second.file_count()?, vec![third])
            }
            "CDTP" => {
                let spare = vec![first, second, third];
                (UtilityKind::CardToTape, None, usize::MAX, spare)
            }
            _ => return Err(name.fault("the utilities are TPPR, TPPU and CDTP")),
        };
        for field in spare {
            field.must_be_omitted("this utility takes no such option")?;
        }
        Ok(Self {
            card: card.clone(),
            kind,
            reel: reel.identification("a reel name")?,
            form,
            files,
        })
    }
}

fn spacing(field: &Field) -> Result<Spacing, Fault> {
    match field.text.as_str() {
        "" | "PROGRAM" | "720" => Ok(Spacing::Program),
        "SINGLE" => Ok(Spacing::Single),
        "DOUBLE" => Ok(Spacing::Double),
        _ => Err(field.fault("the form control must be PROGRAM, SINGLE, DOUBLE or 720")),
    }
}

fn form(field: &Field) -> Result<Option<String>, Fault> {
    let is_named = !field.text.is_empty();
    is_named
        .then(|| field.identification("a form name"))
        .transpose()
}
