"""Pictures that people upload. Each is decoded and encoded again, so only its pixels are kept."""

import io
import warnings

from core.refusals import Refused

MOST_PIXELS = 80_000_000


def upright_image(content: bytes, longest_side: int, kind: str = "JPEG") -> bytes:
    from PIL import Image, ImageFile, ImageOps

    # WeasyPrint turns this on for the whole process, which would let half a picture through.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            opened = Image.open(io.BytesIO(content), formats=["JPEG", "PNG", "WEBP"])
        if opened.width * opened.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        opened.thumbnail((longest_side, longest_side))
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise Refused.at("file", "The picture has over 80 megapixels. Take a smaller one.") from None
    except (OSError, ValueError, SyntaxError):
        raise Refused.at("file", "That is not a whole JPEG, PNG or WebP picture.") from None
    on_white, saved = Image.new("RGB", picture.size, "white"), io.BytesIO()
    on_white.paste(picture, mask=picture)
    on_white.save(saved, kind, quality=82)
    return saved.getvalue()
