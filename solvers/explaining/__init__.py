"""Why a formula is true or false, in the terms of the person who wrote it."""
