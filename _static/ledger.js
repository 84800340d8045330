// Filter the ledger. The choice is kept in the address, so that a filtered view can be linked to.
document.addEventListener("DOMContentLoaded", () => {
  const form = document.getElementById("ledger-filter");
  if (!form) return;
  const menus = [...form.querySelectorAll("select")];
  const claims = [...document.querySelectorAll(".claim")];

  function apply() {
    const chosen = menus.filter((menu) => menu.value);
    for (const claim of claims) {
      claim.hidden = !chosen.every((menu) => claim.classList.contains(`${menu.name}-${menu.value}`));
    }
    for (const paper of document.querySelectorAll("article section section:has(section .claim)")) {
      paper.hidden = !paper.querySelector(".claim:not([hidden])");
      // Corrections have no verdict or basis of their own.
      paper.lastElementChild.hidden = chosen.some((menu) => menu.name !== "paper");
    }
    const shown = claims.filter((claim) => !claim.hidden).length;
    form.querySelector("output").value = `${shown} of ${claims.length} claims.`;
    const query = new URLSearchParams(location.search);
    for (const menu of menus) menu.value ? query.set(menu.name, menu.value) : query.delete(menu.name);
    history.replaceState(null, "", location.pathname + (query.size ? `?${query}` : "") + location.hash);
  }

  function reveal() {
    const target = document.getElementById(location.hash.slice(1));
    if (!target?.closest("[hidden]")) return;
    form.reset();
    apply();
    target.scrollIntoView();
  }

  const query = new URLSearchParams(location.search);
  for (const menu of menus) {
    menu.value = query.get(menu.name) ?? "";
    if (menu.selectedIndex < 0) menu.value = "";
  }
  form.addEventListener("change", apply);
  window.addEventListener("hashchange", reveal);
  apply();
  reveal();
});
