"""From stored colours to light: gamma, white balance, brightness and the current limit."""
