//! Core as the journal's map shows it.

use simrun_b5500::Memory;
use simrun_supervisor::{CoreArea, CoreHistory};

use super::links::Tenant;
use super::{Content, MCP_WORDS, Storage};
use crate::system::Dcmcp;

impl Storage {
    pub fn history(memory: &Memory) -> CoreHistory {
        let resident = 0..MCP_WORDS;
        CoreHistory::new(memory.words().len(), "words", &[resident])
    }
}

impl Dcmcp {
    /// Enters core in the journal if it has changed. Unless `at_once`, a change that comes hard on
    /// the last waits for the next call.
    pub fn survey_core(&mut self, at_once: bool) {
        let now = self.now();
        let (links, history) = (&mut self.mcp.storage.links, &mut self.mcp.journal.core);
        if !links.has_changed || !(at_once || history.is_due(now)) {
            return;
        }
        links.has_changed = false;
        let areas = links.areas().filter_map(|area| {
            let Tenant { mix, content } = area.tenant?;
            let content = match content {
                Content::Tables => "stack and tables",
                Content::Code { .. } => "code",
                Content::Row { .. } => "data",
                Content::Buffers => "buffers",
            };
            let slot = self.mix.iter().find(|slot| slot.job.mix == mix);
            Some(CoreArea {
                addresses: area.start..area.end,
                job: slot.map(|slot| slot.job.sheet.job),
                content,
            })
        });
        history.record(now, areas);
    }
}
