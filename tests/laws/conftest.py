"""`make test` tries each law on a few fixed examples, and `make laws` on many fresh ones."""

import os

from hypothesis import HealthCheck, Phase, settings

COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile(
    "quick", max_examples=2, derandomize=True, phases=[Phase.explicit, Phase.generate], **COMMON
)
settings.register_profile(
    "long",
    max_examples=int(os.environ.get("IOW_LAWS") or 1),
    print_blob=True,
    phases=[Phase.explicit, Phase.generate],
    **COMMON,
)
settings.load_profile("long" if os.environ.get("IOW_LAWS") else "quick")
