//! NAMELIST records: ` $NAME A=1.5, B(2)=3,2*4 $`. Column 1 is for the carriage, and is not read
//! unless the dollar sign has strayed into it.

use super::Stop;
use super::free::{self, Record, Token};
use crate::glossary::fault;
use crate::{Target, Type, Words};

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    pub kind: Type,
    /// Empty for a scalar.
    pub extents: Vec<usize>,
}

impl Member {
    pub fn elements(&self) -> usize {
        self.extents.iter().product()
    }
}

/// A value that was read, for an element counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub member: usize,
    pub element: usize,
    pub words: Words,
}

/// The records, which can be read again. `value` gives an element of a member.
pub fn write_namelist(
    target: &dyn Target,
    name: &str,
    members: &[Member],
    longest: usize,
    value: impl Fn(usize, usize) -> Words,
) -> Vec<String> {
    let mut records = vec![format!(" ${name}")];
    for (index, member) in members.iter().enumerate() {
        let mut line = format!(" {:6} =", member.name);
        let margin = " ".repeat(line.len());
        for element in 0..member.elements() {
            let text = format!(
                " {},",
                free::write(target, member.kind, value(index, element))
            );
            if line.len() + text.len() > longest {
                records.push(std::mem::replace(&mut line, margin.clone()));
            }
            line += &text;
        }
        records.push(line);
    }
    records.push(" $END".to_owned());
    records
}

#[derive(Clone, Debug)]
pub struct NamelistReader {
    name: String,
    members: Vec<Member>,
    has_begun: bool,
    has_ended: bool,
    /// The member and the element that the next value is for.
    next: Option<(usize, usize)>,
}

impl NamelistReader {
    pub fn new(name: String, members: Vec<Member>) -> Self {
        Self {
            name,
            members,
            has_begun: false,
            has_ended: false,
            next: None,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Records before the one that names the list are passed over.
    pub fn read(&mut self, target: &dyn Target, text: &str) -> Result<Vec<Assignment>, Stop> {
        let mut record = Record::new(text);
        record.column = usize::from(!text.starts_with('$'));
        let mut assignments = Vec::new();
        if !self.has_begun {
            self.has_begun =
                record.accept('$') && record.token().is_some_and(|name| name.text == self.name);
        }
        while self.has_begun && !self.has_ended {
            let Some(token) = record.value() else { break };
            if token.text.starts_with('$') {
                self.has_ended = true;
            } else if record.accept('=') {
                self.next = Some(self.designated(&token)?);
            } else {
                assignments.push(self.assignment(target, &token)?);
            }
        }
        Ok(assignments)
    }

    fn designated(&self, token: &Token) -> Result<(usize, usize), Stop> {
        let (name, subscripts) = token.text.split_once('(').unwrap_or((&token.text, ""));
        let member = self.members.iter().position(|member| member.name == name);
        let member = member.ok_or_else(|| token.bad(&fault!(NOT_NAMELIST, self.name)))?;
        if subscripts.is_empty() {
            return Ok((member, 0));
        }
        let element = element(&self.members[member], subscripts);
        Ok((
            member,
            element.ok_or_else(|| token.bad(fault!(NOT_ELEMENT_ARRAY)))?,
        ))
    }

    fn assignment(&mut self, target: &dyn Target, token: &Token) -> Result<Assignment, Stop> {
        let (member, element) = self.next.ok_or_else(|| token.bad(fault!(NO_NAME_BEFORE)))?;
        let Member { name, kind, .. } = &self.members[member];
        if element >= self.members[member].elements() {
            return Err(token.bad(&fault!(VALUE_TOO_MANY, name)));
        }
        self.next = Some((member, element + 1));
        let words = token.read(target, *kind)?;
        Ok(Assignment {
            member,
            element,
            words,
        })
    }
}

/// One subscript may count through all dimensions.
fn element(member: &Member, subscripts: &str) -> Option<usize> {
    let subscripts: Vec<&str> = subscripts.strip_suffix(')')?.split(',').collect();
    let extents = match subscripts.len() {
        1 => &[member.elements()][..],
        count if count == member.extents.len() => &member.extents,
        _ => return None,
    };
    let mut dimensions = subscripts.iter().zip(extents).rev();
    dimensions.try_fold(0, |outer, (subscript, &extent)| {
        let index = subscript.parse::<usize>().ok()?.checked_sub(1)?;
        (index < extent).then_some(outer * extent + index)
    })
}
