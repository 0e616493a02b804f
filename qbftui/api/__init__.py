"""The functions and classes that `import qbftui` offers."""
