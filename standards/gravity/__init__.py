"""Specific gravity of fines and of gravel."""
