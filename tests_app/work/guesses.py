"""A first guess at which of our methods a client means by a test's name. A person confirms it."""

import re

# These are other tests, although their names have words that ours have.
OTHERS = re.compile(r"\b(cbr|bearing|mcv|condition value|vibrat\w*|permeab\w*|shear|triaxial|consolid\w*|oedometer)\b")
# The first pattern that a name holds gives its method.
PATTERNS = (
    (r"\bt ?180\b", "t180"),
    (r"\bt ?99\b", "t99"),
    (r"\bd ?1557\b", "d1557-12"),
    (r"\bd ?698\b", "d698-12"),
    (r"\bd ?558\b|\bcement\b.*\b(compaction|density|proctor)\b", "d558-11"),
    (r"\bd ?5102\b|\blime\b.*\b(strength|ucs|unconfined)\b|\b(strength|ucs|unconfined)\b.*\blime\b", "d5102-09"),
    (
        r"\bmod(ified)? proctor\b|\b(modified|heavy)\b.*\bcompaction\b|\b(compaction|proctor)\b.*\b(modified|heavy)\b",
        "d1557-12",
    ),
    (r"\b4 5 ?kg\b", "d1557-12"),
    (r"\b(proctor|compaction|omc|mdd|optimum)\b|\b2 5 ?kg\b", "d698-12"),
    (r"\bmoisture density\b|\bdensity\b.*\b(moisture|water) content relation", "d698-12"),
    (r"\bc ?127\b|\babsorption\b|\bcoarse aggregate\b.*\b(density|gravity)\b", "c127-04"),
    (r"\bd ?854\b|\bspecific gravity\b|\bparticle density\b|\bpy[ck]nometer\b", "d854-02"),
    (r"\bd ?2216\b|\b(moisture|water) contents?\b|^(natural )?(moisture|mc|nmc|wc)$", "d2216-19"),
)


def guess_method(text: str) -> str:
    """Give a method's id, or nothing if the test does not seem to be one of ours."""
    words = " ".join(re.findall(r"[a-z0-9]+", text.casefold()))
    if OTHERS.search(words):
        return ""
    return next((method for pattern, method in PATTERNS if re.search(pattern, words)), "")


def names_a_standard(text: str) -> bool:
    """Whether it asks for a particular standard of compaction, which the usual edition must then not replace."""
    return bool(re.search(r"\b(t\W?(99|180)|d\W?(698|1557))\b", text.casefold()))
