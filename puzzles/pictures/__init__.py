"""Pictures of positions, as data. Nothing here knows any particular game. See `docs/pictures.md`."""
