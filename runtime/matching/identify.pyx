"""The step of an `id` with its `also`s. All of them take out their matches before any replacement goes in."""

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.algebra.formulas cimport put_formula_power
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_clear, number_product
from formc.runtime.core.steps cimport BRANCH, CONSUMED, PASS, Step
from formc.runtime.core.terms cimport CHANGED, Span, Term
from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.matching.bindings cimport CELL, FAILED, MATCHED, Bindings, Search
from formc.runtime.matching.entries cimport plain_multiplicity, put_quotient
from formc.runtime.matching.matcher cimport Matcher
from formc.runtime.matching.replacements cimport Replacement, put_minus, put_rewritten
from formc.runtime.matching.search cimport find
from formc.runtime.matching.subject cimport Insertion, Occurrence, Subject, open_subject
from formc.runtime.matching.vectors cimport Substitutes, VectorRule

from formc.runtime.errors import StatementError


cdef class Rule:
    cdef Matcher matcher
    cdef Replacement replacement
    cdef VectorRule vectors
    cdef void* if_match  # Steps, or NULL
    cdef void* if_no_match
    cdef void* following  # the next Rule, or NULL

    def __init__(self, rule, chain):
        self.matcher = Matcher(rule.match, chain)
        self.replacement = Replacement(rule.replacement, rule.match.pattern.wildcards, chain)
        if self.matcher.deciding_count or self.matcher.pattern.is_vector:
            self.vectors = VectorRule(self.matcher, self.replacement)
        if rule.if_match is not None or rule.if_no_match is not None:
            labels = chain.labels
            chain.when_linked.append(lambda: self.link(rule, labels))

    def link(self, rule, labels):
        self.if_match, self.if_no_match = labelled(rule.if_match, labels), labelled(rule.if_no_match, labels)


cdef void* labelled(name, labels) except? NULL:
    if name is not None and name not in labels:
        raise StatementError(f"The label {name} is missing")
    return NULL if name is None else <void*>labels[name]


# One term under `id all`.
cdef struct Enumeration:
    void* step
    const Term* term
    long divisor  # 0 while the matches are only counted


cdef class Identify(Step):
    cdef list rules
    cdef Rule first
    cdef bint takes_all, normalizes
    cdef long most

    def prepare(self, action, chain):
        cdef Rule rule
        self.rules = [Rule(written, chain) for written in action.rules]
        self.first, self.needs = self.rules[0], ~0
        for number, rule in enumerate(self.rules):
            self.needs &= rule.matcher.needs if action.rules[number].if_no_match is None else 0
            if number:
                (<Rule>self.rules[number - 1]).following = <void*>rule
        options = action.rules[0].match.options
        self.takes_all, self.normalizes, self.most = "all" in options, "normalize" in options, action.rules[0].most

    cdef inline int miss(self, void* target) noexcept nogil:
        self.branch = target
        return PASS if target == NULL else BRANCH

    cdef inline void* after_match(self) noexcept nogil:
        return self.next if self.first.if_match == NULL else self.first.if_match

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        if self.first.following == NULL:
            if self.first.matcher.needs & ~term.mask:
                return self.miss(self.first.if_no_match)
            if self.first.matcher.is_plain and self.first.matcher.deciding_count == 0:
                return self.apply_plain(term, w)
            if self.takes_all:
                return self.apply_all(term, w)
        return self.apply_rules(term, w)

    cdef inline int apply_plain(self, const Term* term, Worker w) except -1 nogil:
        cdef long times = plain_multiplicity(&self.first.matcher.pattern.product, term)
        cdef word* start = w.top
        if times == 0:
            return self.miss(self.first.if_no_match)
        if self.first.matcher.pattern.product.numerator < 0 and times & 1:
            put_minus(w)
        put_quotient(&self.first.matcher.pattern.product, term, times, w)
        if not self.first.replacement.is_ready:
            self.first.replacement.make_ready(w)
        put_formula_power(self.first.replacement.formula, NULL, times, w)
        return emit(start, &term.coefficient, CHANGED, self.after_match(), w)

    cdef inline int apply_rules(self, const Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef void* rule = <void*>self.first
        cdef void* vector_rule = NULL
        cdef void* target = NULL
        cdef Substitutes substitutes = Substitutes(NULL, 0, -1, term.body)
        cdef Subject subject
        cdef bint matched = False
        open_subject(&subject, term.body, term.end, w)
        while rule != NULL and target == NULL:
            if not (<Rule>rule).matcher.needs & ~term.mask:
                if (<Rule>rule).matcher.deciding_count:
                    (<Rule>rule).matcher.refresh(w)
                if not (<Rule>rule).matcher.pattern.is_vector:
                    matched |= (<Rule>rule).matcher.take(&subject, <void*>(<Rule>rule).replacement, False, w) > 0
                elif (<Rule>rule).vectors.take(&subject, &substitutes, w):
                    matched, vector_rule = True, rule
            target = (<Rule>rule).if_match if matched else (<Rule>rule).if_no_match
            rule = (<Rule>rule).following
        if not matched:
            w.top = start
            return self.miss(target)
        if vector_rule != NULL:
            (<Rule>vector_rule).vectors.finish(&subject, &substitutes, w)
        emit(put_rewritten(&subject, w), &term.coefficient, CHANGED, self.next if target == NULL else target, w)
        w.top = start
        return CONSUMED

    cdef long enumerate(self, const Term* term, long divisor, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Enumeration enumeration = Enumeration(<void*>self, term, divisor)
        cdef Subject subject
        cdef Search search
        cdef Bindings bindings
        open_subject(&subject, term.body, term.end, w)
        self.first.matcher.start(&search, &subject, &bindings, w)
        search.visit, search.context = visit_match, &enumeration
        if not search.product.impossible:
            self.first.matcher.searches += 1
            find(&search, w)
            self.first.matcher.searches -= 1
        w.top = start
        return subject.matches

    cdef int apply_all(self, const Term* term, Worker w) except -1 nogil:
        self.first.matcher.refresh(w)
        cdef long divisor = self.enumerate(term, 0, w) if self.normalizes else 1
        if divisor and self.enumerate(term, divisor, w):
            return CONSUMED
        return self.miss(self.first.if_no_match)

    cdef int emit_match(self, const Search* search, const Enumeration* enumeration, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Occurrence* place = search.subject.functions
        cdef Bindings settled = search.bindings[0]
        cdef int slots = self.first.replacement.slots, slot
        cdef Number share = Number(1, enumeration.divisor), coefficient
        settled.values = <Span*>allocate(w, slots * (sizeof(Span) + CELL * sizeof(word)))
        settled.cells = <word*>(settled.values + slots)
        for slot in range(slots):
            settled.values[slot] = search.bindings.values[slot]
        self.first.matcher.settle(&settled, True, w)
        cdef Insertion insertion = Insertion(<void*>self.first.replacement, settled.values, 1, NULL)
        while not place.taken:
            place += 1
        place.insertion = &insertion
        search.subject.sign = search.sign * search.product.numerator
        coefficient = number_product(&enumeration.term.coefficient, &share)
        emit(put_rewritten(search.subject, w), &coefficient, CHANGED, self.after_match(), w)
        number_clear(&coefficient)
        place.insertion = NULL
        w.top = start
        return 0


cdef int visit_match(Search* search, Worker w) except -1 nogil:
    cdef const Enumeration* enumeration = <const Enumeration*>search.context
    if enumeration.divisor:
        (<Identify>enumeration.step).emit_match(search, enumeration, w)
    search.subject.matches += 1
    return MATCHED if search.subject.matches == (<Identify>enumeration.step).most else FAILED
