import copy

from core.documents.attachments import attach, detach
from core.documents.images import upright_image
from core.models import User
from core.records.editing import current
from core.records.refusals import Refused
from core.records.transactions import writing
from core.worksheets import guards
from core.worksheets.services import W, save_readings
from standards.declaration import Photo
from standards.shape import flatten, put, reading_at

LONGEST_SIDE = 1400  # pixels


def add_photo(actor: User, record: W, field: str, content: bytes) -> W:
    """It takes the place of any that the reading had."""
    guards.may_edit(actor, record)
    if not isinstance(reading_at(record.declaration, field), Photo):
        raise Refused.at("field", f"{record} has no place for a photo there.")
    picture = upright_image(content, LONGEST_SIDE)
    with writing():
        attachment = attach(actor, record, f"{record.declaration.label_of(field)}.jpg", picture)
        record = current(record, None)
        readings = copy.deepcopy(record.readings)
        replaced = dict(flatten(record.readings)).get(field)
        put(readings, field, attachment.sha256)
        record = save_readings(actor, record, record.version, readings)
        if replaced not in dict(flatten(readings)).values():
            for earlier in attachment.of(record).filter(sha256=replaced):
                detach(actor, record, earlier.pk, "Replaced by another photo")
        return current(record, None)
