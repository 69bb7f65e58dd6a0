"""Divisions that give an agent several intervals."""
