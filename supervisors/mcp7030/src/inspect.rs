//! MCP as a debugger sees it.

use simrun_fortran::runtime::Routine;
use simrun_fortran7030::LIBRARY;
use simrun_ibm7030::storage::location;
use simrun_ibm7030::word::HALF_WORD_BITS;
use simrun_ibm7030::{IndexWord, calls};
use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Address, Core, Inspect, ProgramMap};

use crate::program::call::is_call;
use crate::system::Mcp;

impl Mcp {
    fn fortran_routine(&self) -> Option<Routine> {
        let address = self.site.processor.next_address();
        self.program()?.fortran.routine_at(address)
    }
}

impl Inspect for Mcp {
    fn core(&self) -> &dyn Core {
        &self.site.processor
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.site.processor
    }

    fn job(&self) -> Option<JobId> {
        Mcp::program(self)
            .and(self.current.as_ref())
            .map(|(job, _)| job.id)
    }

    fn program(&self, job: JobId) -> Option<&ProgramMap> {
        let (current, _) = self.current.as_ref().filter(|_| self.job() == Some(job))?;
        Some(&current.sources.map)
    }

    fn call(&self) -> Option<String> {
        if let Some(routine) = self.fortran_routine() {
            return Some(LIBRARY.name(routine));
        }
        let processor = &self.site.processor;
        let address = self.job().and(Some(processor.next_address()))?;
        is_call(processor, address).then_some(())?;
        let code = processor.effective_address(address.plus(HALF_WORD_BITS))?;
        Some(format!("${}", calls::coded(code)?.name))
    }

    fn callers(&self) -> Vec<Address> {
        let link = IndexWord(self.site.processor.storage.word(location::MAIN - 1));
        let caller = link.value().unsigned_abs().saturating_sub(HALF_WORD_BITS);
        Vec::from_iter(self.fortran_routine().map(|_| caller))
    }

    fn call_names(&self) -> Vec<String> {
        let own = calls::CALLS.iter().map(|call| format!("${}", call.name));
        own.chain(LIBRARY.library().map(|(name, _)| name)).collect()
    }
}
