"""Working through what another worker has given: input terms, or jobs."""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport expand
from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.algebra.products cimport count_terms
from formc.runtime.core.blocks cimport Block, Terms, block_append, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.steps cimport Step, feed
from formc.runtime.core.terms cimport BLOCK_SUM, Term, factor_end
from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.parallel.outbox cimport JOB_HEADER, NORMAL_JOB, RAW_JOB, Outbox, Range
from formc.runtime.parallel.splitting cimport run_product


def terms_between(Terms terms not None, size_t start, size_t stop):
    cdef Terms part = Terms()
    cdef size_t position
    cdef Term term
    with nogil:
        for position in range(start, min(stop, terms.block.count)):
            block_term(&terms.block, position, &term)
            block_append(&part.block, &term)
    return part


def stretch_of_bracket(node, Worker w not None):
    """The start and stop of a long bracket in its expression; None for a short one, which is copied."""
    cdef Formula formula = Formula(node, w)
    cdef word* factor = w.top
    cdef const Block* first = NULL
    with nogil:
        formula.put_factors(NULL, w)
    if w.top > factor and factor[0] == BLOCK_SUM and factor_end(factor) == w.top:
        memcpy(&first, factor + 3, sizeof(void*))
    w.top = factor
    return (first.ticket, first.ticket + count_terms(first)) if first != NULL and first.keeper != NULL else None


def feed_terms(Terms terms not None, Range positions not None, Step step not None, Worker w not None):
    cdef Term term
    with nogil:
        w.input_number = positions.start
        while w.input_number < positions.stop:
            block_term(&terms.block, w.input_number, &term)
            w.input_number += 1
            feed(<void*>step, &term, w)


def run_jobs(Terms jobs not None, Range positions not None, Outbox outbox not None, Worker w not None):
    cdef void** steps = <void**>allocate(w, len(outbox.steps) * sizeof(void*))
    cdef Term job
    cdef Py_ssize_t number
    for number, step in enumerate(outbox.steps):
        steps[number] = <void*>step
    with nogil:
        w.input_number = positions.start
        while w.input_number < positions.stop:
            block_term(&jobs.block, w.input_number, &job)
            w.input_number += 1
            run_job(&job, steps[job.body[1]], w)
    w.top = <word*>steps


cdef int run_job(Term* job, void* step, Worker w) except -1 nogil:
    cdef int kind = job.body[0]
    job.changed = job.body[2]
    job.body += JOB_HEADER
    if kind == NORMAL_JOB:
        return feed(step, job, w)
    if kind == RAW_JOB:
        return expand(job.body, job.end, &job.coefficient, job.changed, step, w)
    return run_product(job, step, w)
