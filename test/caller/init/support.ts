export const INIT = {
  bash: 'eval "$(fnsh init bash)"',
  zsh: 'eval "$(fnsh init zsh)"',
  fish: "fnsh init fish | source",
} as const;
